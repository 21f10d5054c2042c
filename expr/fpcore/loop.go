package fpcore

import (
	"math"
	"slices"

	"github.com/stablefp/stablefp/expr"
)

// loop unrolls a while or a for into the shape that expr.Loop gives, less the
// tests whose outcome is known.
func (c *converter) loop(d *datum) (value, error) {
	if c.inPre {
		return value{}, d.unsupported("a loop in :pre")
	}
	if len(d.items()) != 4 {
		return value{}, d.invalid(d.head() + " needs a condition or index, its variables, and one body")
	}
	if err := checkClauses(d, d.items()[2], 3); err != nil {
		return value{}, err
	}
	c.loops++
	defer func() { c.loops-- }()
	states := d.items()[2].items()
	index, test, err := c.loopHead(d)
	if err != nil {
		return value{}, err
	}
	if err := c.bindAll(d, states, 1, c.scope.push); err != nil {
		return value{}, err
	}
	var guards []expr.Cond
	var exits []value
	result := value{stmt: expr.LoopLimit()}
	for round := 0; ; round++ {
		guard, err := test(round)
		if err != nil {
			return value{}, err
		}
		ends := guard.known && guard.x == 0
		// The body and the step are converted at least once, to report what they hold.
		if round == 0 || ends || !guard.known {
			exit, err := c.convert(d.items()[3])
			switch {
			case err != nil:
				return value{}, err
			case ends:
				result = exit
			case !guard.known:
				guards, exits = append(guards, guard.cond), append(exits, exit)
			}
			if exit.cond != nil && !ends {
				result = value{cond: expr.Eq(expr.Value(expr.LoopLimit()), expr.Const(0))}
			}
		}
		ends = ends || round == c.loopLimit
		if round == 0 || !ends {
			if err := c.step(d, index, round); err != nil {
				return value{}, err
			}
		}
		if ends {
			break
		}
	}
	c.unbind(states)
	for i, guard := range slices.Backward(guards) {
		result = choose(guard, result, exits[i])
	}
	return result, nil
}

// loopHead returns the name of the loop's index, if any, and its test before each round.
func (c *converter) loopHead(d *datum) (index string, test func(round int) (value, error), err error) {
	head := d.items()[1]
	if d.head() == "while" || d.head() == "while*" {
		return "", func(int) (value, error) { return c.truth(head) }, nil
	}
	if err := checkClauses(d, head, 2); err != nil {
		return "", nil, err
	}
	if len(head.items()) != 1 {
		return "", nil, head.unsupported(d.head() + " without exactly one index; nest the loops")
	}
	index = head.items()[0].head()
	if slices.ContainsFunc(d.items()[2].items(), func(state *datum) bool { return state.head() == index }) {
		return "", nil, head.invalid(d.head() + " binds its index twice")
	}
	count, err := c.number(head.items()[0].items()[1])
	if err == nil && count.known && count.x != math.Trunc(count.x) {
		err = head.invalid("the count of " + d.head() + " is not an integer")
	}
	return index, func(round int) (value, error) {
		if i := float64(round); round > 0 && c.format.Round(i) != i {
			return value{}, head.unsupported("an index that " + precisionText(c.format) + " cannot hold; lower WithLoopLimit")
		}
		return c.compare(operations["<"], exactly(float64(round)), count), c.spend(1, head)
	}, err
}

// step gives the variables of the loop d their next values.
func (c *converter) step(d *datum, index string, round int) error {
	if index != "" {
		c.scope.push(index, exactly(float64(round)))
		defer c.scope.pop(index)
	}
	var mismatch error
	err := c.bindAll(d, d.items()[2].items(), 2, func(name string, v value) {
		if old, _ := c.scope.find(name); (old.stmt == nil) != (v.stmt == nil) {
			mismatch = d.invalid("the loop variable " + name + " is both a number and a truth value")
		}
		if v.known && v.stmt != nil {
			v = exactly(v.x)
		}
		c.scope.pop(name)
		c.scope.push(name, v)
	})
	if mismatch != nil {
		return mismatch
	}
	return err
}
