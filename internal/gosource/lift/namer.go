package lift

// A Namer gives each input one name of its own, for a [Builder].
type Namer struct {
	names map[*Term]string
	taken map[string]bool
}

// Of returns the name of an input: its Origin's, with a prime for each earlier
// input of that name.
func (n *Namer) Of(input *Term) string {
	if n.names == nil {
		n.names, n.taken = map[*Term]string{}, map[string]bool{}
	}
	if n.names[input] == "" {
		name := input.Origin.Name
		for name == "" || n.taken[name] {
			name += "'"
		}
		n.names[input], n.taken[name] = name, true
	}
	return n.names[input]
}

// FromArguments is a Builder's Name that accepts only what the function is given.
func FromArguments(t *Term) string {
	if t.Kind == Input && t.Origin.Root != nil && t.Sort != Other {
		return t.Origin.Name
	}
	return ""
}
