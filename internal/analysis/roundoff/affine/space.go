package affine

import (
	"math"
	"slices"
)

// A Space hands out symbols, and keeps forms short however many it has handed out.
//
// Symbols come in groups of groupSize. Once a group is full it closes, and each
// form that is used again trades that group's symbols for a few of the next
// level; see project. That level's groups fill and close in their turn. So a
// form has at most one group's symbols from each level, and there are only
// logarithmically many levels.
type Space struct {
	Work int // the terms handled so far

	counts   [levels + 1]int // of symbols, by level; the last is for Pin
	bases    map[symbol]*basis
	closings int
	kept     []*Form
	long     []*Form // kept forms that may be worth forgetting
	zero     Form
	scratch  []term
	forms    arena[Form]
	terms    arena[term]
}

// A symbol is its level and its number within that. Higher levels sort first,
// so that a new symbol of level 0 goes at the end of a form.
type symbol int64

const (
	groupSize = 64
	maxBasis  = groupSize / 3
	levels    = 32 // each has a third of the symbols of the one below, at most
	levelBits = 40
)

func (y symbol) level() int    { return levels - int(y>>levelBits) }
func (y symbol) group() symbol { return y &^ (groupSize - 1) }

// negligibleSlack is the share of a form's spread that is not worth a symbol.
// The rounding in this package takes many operations to come to that.
const negligibleSlack = 0x1p-44

// Reset ends the life of every form and Ref.
func (s *Space) Reset() {
	s.forms.reset()
	s.terms.reset()
	clear(s.bases)
	clear(s.kept)
	clear(s.long)
	s.counts, s.kept, s.long = [levels + 1]int{}, s.kept[:0], s.long[:0]
}

func (s *Space) newSymbol(level int) symbol {
	n := s.counts[level]
	if s.counts[level]++; n > 0 && n%groupSize == 0 {
		s.closings++
	}
	return symbol(levels-level)<<levelBits + symbol(n)
}

func (s *Space) isClosed(y symbol) bool {
	return int(y&(1<<levelBits-1))/groupSize < (s.counts[y.level()]-1)/groupSize
}

// Share turns f's slack into a new symbol, so that it can cancel. Call it before
// using a form more than once.
func (s *Space) Share(f *Form) { s.name(f, 0) }

// Pin is Share for an input: the first few such symbols are never traded.
func (s *Space) Pin(f *Form) {
	if s.counts[levels] < groupSize && len(f.terms) == 0 {
		s.name(f, levels)
	}
}

func (s *Space) name(f *Form, level int) {
	if f.slack > max(float64(f.spread*negligibleSlack), 0x1p-990) && f.slack < huge {
		f.terms = append(f.terms, term{s.newSymbol(level), f.slack})
		f.spread, f.slack = addUp(f.spread, f.slack), 0
	}
}

// align rewrites x and y without the symbols of closed groups. Rewriting one may
// close a group that the other uses.
func (s *Space) align(x, y *Form) {
	x.used, y.used = true, true
	for x.closings != s.closings || y.closings != s.closings {
		s.refresh(x)
		s.refresh(y)
	}
}

// refresh trades f's symbols in closed groups, from the lowest level up.
func (s *Space) refresh(f *Form) {
	for end := len(f.terms); end > 0; {
		group, start := f.terms[end-1].symbol.group(), end-1
		for start > 0 && f.terms[start-1].symbol.group() == group {
			start--
		}
		if !s.isClosed(group) {
			end = start
			continue
		}
		traded, rest := s.project(group, f.terms[start:end])
		s.scratch = merge(s.scratch[:0], 1, slices.Delete(f.terms, start, end), 1, traded)
		scale := addUp(f.spread, norm(traded))
		f.slack = addUp(f.slack, addUp(rest, roundingOf(scale, 1)))
		s.setTerms(f, s.scratch, scale)
		end = len(f.terms)
	}
	f.closings = s.closings
}

func norm(terms []term) (sum float64) {
	for _, t := range terms {
		sum += math.Abs(t.factor)
	}
	return sumUp(sum, len(terms))
}

// A basis is the directions along which forms have used one closed group.
type basis []direction

// A direction u, with Σ|uᵢ| ≤ 1, defines the symbol Σ uᵢ·ξᵢ of the next level.
type direction struct {
	u      vector
	square float64 // about u·u
	symbol symbol
}

type vector [groupSize]float64

func (v *vector) dot(w *vector) (sum float64) {
	for i := range v {
		sum += float64(v[i] * w[i])
	}
	return sum
}

func (v *vector) norm() (sum float64) {
	for _, x := range v {
		sum += math.Abs(x)
	}
	return sumUp(sum, groupSize)
}

// project writes terms, all of one closed group, in symbols of the next level,
// and bounds what is left over.
//
// A loop hands only its state to later rounds. If that is d numbers, then every
// later form uses the group along the same d directions. They are found as they
// are met, by Gram–Schmidt, and each becomes one symbol. Every linear relation
// between the forms survives this; all that is lost is that the new symbols
// cannot all be extreme at once. That loss comes once for each level, whereas an
// interval suffers it in every round.
//
// Any multiples of the directions would be sound, since the remainder is measured.
func (s *Space) project(group symbol, terms []term) (traded []term, rest float64) {
	b := s.bases[group]
	if b == nil {
		if s.bases == nil {
			s.bases = map[symbol]*basis{}
		}
		b = new(basis)
		s.bases[group] = b
	}
	var v vector
	for _, t := range terms {
		v[t.symbol-group] = t.factor
	}
	size := v.norm()
	take := func(d *direction) {
		factor := v.dot(&d.u) / d.square
		for i := range v {
			v[i] -= float64(factor * d.u[i])
		}
		traded = append(traded, term{d.symbol, factor})
	}
	for i := range *b {
		take(&(*b)[i])
	}
	if left := v.norm(); left > max(float64(size*0x1p-36), 0x1p-960) && len(*b) < maxBasis {
		d := direction{symbol: s.newSymbol(group.level() + 1)}
		left = mulUp(left, 1+0x1p-40) // so that rounding cannot take the norm past 1
		for i := range v {
			d.u[i] = v[i] / left
		}
		d.square = d.u.dot(&d.u)
		*b = append(*b, d)
		take(&d)
	}
	s.Work += groupSize * len(traded) / 2
	return traded, addUp(v.norm(), roundingOf(addUp(size, norm(traded)), len(traded)+1))
}

// A Ref is the place of a form in its space. The zero Ref is that of none.
type Ref int32

// Keep stores f. To limit memory, a long form that has lain idle while thousands
// of others were stored forgets its symbols.
func (s *Space) Keep(f *Form) Ref {
	const short, period = 8, 8192
	if s.kept = append(s.kept, f); len(f.terms) > short {
		f.used, s.long = true, append(s.long, f)
	}
	if len(s.kept)%period == 0 {
		s.long = slices.DeleteFunc(s.long, func(f *Form) (idle bool) {
			if idle, f.used = !f.used, false; idle {
				f.terms, f.spread, f.slack = nil, 0, addUp(f.slack, f.spread)
			}
			return idle
		})
	}
	return Ref(len(s.kept))
}

// At returns the form that Keep stored.
func (s *Space) At(r Ref) *Form { return s.kept[r-1] }
