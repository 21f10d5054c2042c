package expr

// A RealNum is an arithmetic expression over the real numbers. It is no Num, so
// it cannot be mixed into a program. Package semantics evaluates it.
type RealNum struct{ float Num }

// R is the paper's conversion of an arithmetic expression: each operation
// becomes exact, and each constant and variable stands for its real value.
func R(n Num) RealNum { return RealNum{n} }

// Float returns the expression given to R. It is nil for the zero RealNum.
func (r RealNum) Float() Num { return r.float }

// String returns the expression inside "R(…)", or "⊥" for the zero RealNum.
func (r RealNum) String() string { return printReal(r.float) }

// A RealCond is a Boolean expression over the real numbers.
type RealCond struct{ float Cond }

// RCond is the paper's conversion of a Boolean expression; see [R].
func RCond(c Cond) RealCond { return RealCond{c} }

// Float returns the condition given to RCond. It is nil for the zero RealCond.
func (r RealCond) Float() Cond { return r.float }

// String returns the condition inside "R(…)", or "⊥" for the zero RealCond.
func (r RealCond) String() string { return printReal(r.float) }

func printReal(n Node) string {
	if n == nil {
		return "⊥"
	}
	return "R(" + printNode("", n) + ")"
}
