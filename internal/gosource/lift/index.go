package lift

import (
	"regexp"
	"strconv"
	"strings"
)

var plainIndex = regexp.MustCompile(`^\[(0|[1-9][0-9]*)\]$`)

// splitIndices takes Go text such as a[ix[0]].X apart, into its outermost indices with
// their brackets, and the texts around them, which are one more.
func splitIndices(name string) (around, indices []string) {
	start, opened, depth := 0, 0, 0
	for i := 0; i < len(name); i++ {
		switch name[i] {
		case '"', '\'', '`': // a bracket in a literal is none
			if literal, err := strconv.QuotedPrefix(name[i:]); err == nil && depth > 0 {
				i += len(literal) - 1
			}
		case '[':
			if depth++; depth == 1 {
				opened = i
			}
		case ']':
			if depth == 1 {
				around, indices = append(around, name[start:opened]), append(indices, name[opened:i+1])
				start = i + 1
			}
			depth = max(depth-1, 0)
		}
	}
	return append(around, name[start:]), indices
}

func indicesOf(name string) []string {
	_, indices := splitIndices(name)
	return indices
}

// withIndices returns name with text in place of each index.
func withIndices(name, text string) string {
	around, _ := splitIndices(name)
	return strings.Join(around, text)
}

// withoutIndirections turns (*p).X into p.X, and leaves the indices as they are.
func withoutIndirections(name string) string {
	var text strings.Builder
	around, indices := splitIndices(name)
	for i, index := range append(indices, "") {
		text.WriteString(strings.ReplaceAll(strings.ReplaceAll(around[i], "(*", ""), ")", "") + index)
	}
	return text.String()
}
