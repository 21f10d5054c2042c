package roundoff

import (
	"cmp"
	"slices"

	"github.com/stablefp/stablefp/internal/ir"
)

// Past these sizes a polynomial is not worth its cost.
const (
	maxDegree = 8
	maxTerms  = 40
)

// A product multiplies the real values of nodes.
type product struct {
	degree int
	ids    [maxDegree]ir.ID // latest first
}

// compare orders products as a dictionary does. Multiplying keeps that order.
func (p product) compare(q product) int {
	return cmp.Or(slices.Compare(p.ids[:min(p.degree, q.degree)], q.ids[:min(p.degree, q.degree)]), p.degree-q.degree)
}

func (p product) times(q product) (_ product, ok bool) {
	if p.degree+q.degree > maxDegree {
		return p, false
	}
	for _, id := range q.ids[:q.degree] {
		i := p.degree
		for ; i > 0 && p.ids[i-1] < id; i-- {
			p.ids[i] = p.ids[i-1]
		}
		p.ids[i] = id
		p.degree++
	}
	return p, true
}

// split returns the factors of p that q lacks, and those that it has too.
func (p product) split(q product) (own, shared product) {
	rest := q.ids[:q.degree]
	for _, id := range p.ids[:p.degree] {
		for len(rest) > 0 && rest[0] > id {
			rest = rest[1:]
		}
		into := &own
		if len(rest) > 0 && rest[0] == id {
			into, rest = &shared, rest[1:]
		}
		into.ids[into.degree] = id
		into.degree++
	}
	return own, shared
}

// A monomial is a product times some number in an interval.
type monomial struct {
	factor span
	product
}

// A polynomial is a sum of monomials with distinct products, the greatest first.
type polynomial []monomial

func number(x span) polynomial { return polynomial{{factor: x}} }

func variable(id ir.ID) polynomial { return polynomial{{one, product{1, [maxDegree]ir.ID{id}}}} }

// An algebra computes with polynomials, and counts its work.
type algebra struct {
	work     int
	tooLarge bool // some result since this was last cleared is wrong
}

// addProduct returns sum + p·q, and may overwrite sum.
func (a *algebra) addProduct(sum, p, q polynomial) polynomial {
	for _, s := range p {
		for _, t := range q {
			a.work++
			both, ok := s.times(t.product)
			if !ok || len(sum) > maxTerms {
				a.tooLarge = true
				return sum
			}
			factor := s.factor.Mul(t.factor)
			i, found := slices.BinarySearchFunc(sum, both, func(m monomial, p product) int { return p.compare(m.product) })
			if !found {
				sum = slices.Insert(sum, i, monomial{product: both})
			}
			if sum[i].factor = sum[i].factor.Add(factor); sum[i].factor.IsZero() {
				sum = slices.Delete(sum, i, i+1)
			}
		}
	}
	return sum
}

// divide returns a quotient and a rest with p = quotient·d + rest, by long
// division. If d divides p, the rest has only what rounding left of its factors.
func (a *algebra) divide(p, d polynomial) (quotient, rest polynomial) {
	lead := slices.IndexFunc(d, func(m monomial) bool { return !m.factor.Contains(0) })
	if lead < 0 {
		return nil, p
	}
	others := slices.Delete(slices.Clone(d), lead, lead+1)
	p = slices.Clone(p)
	for steps := 0; len(p) > 0 && !a.tooLarge; steps++ {
		first := p[0]
		p = p[1:]
		own, shared := first.split(d[lead].product)
		if shared.degree < d[lead].degree || first.factor.Contains(0) || steps > 2*maxTerms {
			rest = a.addProduct(rest, polynomial{first}, number(one))
			continue
		}
		// The true ratio is somewhere in this interval, and it cancels first exactly.
		ratio := first.factor.Div(d[lead].factor)
		quotient = a.addProduct(quotient, polynomial{{ratio, own}}, number(one))
		p = a.addProduct(p, polynomial{{ratio.Neg(), own}}, others)
	}
	return quotient, rest
}

// factored returns the product that all of p's monomials share, and p without it.
func (p polynomial) factored() (common, rest polynomial) {
	if len(p) == 0 {
		return number(one), p
	}
	shared := p[0].product
	for _, m := range p[1:] {
		_, shared = shared.split(m.product)
	}
	rest = slices.Clone(p)
	for i := range rest {
		rest[i].product, _ = rest[i].split(shared)
	}
	return polynomial{{one, shared}}, rest
}

// A fraction is one polynomial over another, which is not zero.
type fraction struct{ top, bottom polynomial }

func whole(p polynomial) fraction { return fraction{p, number(one)} }

// substitute returns f with value in the place of the node id. To clear value's
// denominator, it multiplies above and below by a power of that.
func (a *algebra) substitute(f fraction, id ir.ID, value fraction) fraction {
	all := product{degree: maxDegree}
	for i := range all.ids {
		all.ids[i] = id
	}
	highest := 0
	for _, p := range [...]polynomial{f.top, f.bottom} {
		for _, m := range p {
			_, power := m.split(all)
			highest = max(highest, power.degree)
		}
	}
	if highest == 0 {
		return f
	}
	rewrite := func(p polynomial) (sum polynomial) {
		for _, m := range p {
			others, power := m.split(all)
			term := polynomial{{m.factor, others}}
			for k := range highest {
				by := value.bottom
				if k < power.degree {
					by = value.top
				}
				if k == highest-1 {
					sum = a.addProduct(sum, term, by)
				} else {
					term = a.addProduct(nil, term, by)
				}
			}
		}
		return sum
	}
	return fraction{rewrite(f.top), rewrite(f.bottom)}
}
