package ir

import (
	"errors"
	"fmt"
	"math"
	"sync"
)

// The two ways in which a run fails.
var (
	ErrWarning   = errors.New("expr: warning: rounding may have chosen the branch")
	ErrLoopLimit = errors.New("expr: a loop passed its limit on iterations")
)

// Failure returns the error for Warn or Limit.
func (op Op) Failure() error {
	if op == Warn {
		return ErrWarning
	}
	return ErrLoopLimit
}

// A Machine runs a program in floating point. Goroutines may share it.
//
// Each result is stored before the next instruction reads it, so no
// architecture can fuse two operations.
type Machine struct {
	program   *Program
	code      []instruction
	constants []float64 // the registers after the arguments
	registers int
	frames    sync.Pool // of *[]float64, for programs too large for the stack
}

// Run returns the program's result. Every NaN is math.NaN(), since the sign
// and payload of a computed one depend on the architecture.
func (m *Machine) Run(args []float64) (float64, error) {
	if len(args) != len(m.program.Params) || m.program.Format != Binary64 {
		if err := m.program.CheckArgs(args); err != nil {
			return 0, err
		}
	}
	if m.registers > 24 {
		return m.runLarge(args)
	}
	var frame [24]float64
	return m.run(frame[:], args)
}

func (m *Machine) runLarge(args []float64) (float64, error) {
	if m.registers <= 256 {
		var frame [256]float64
		return m.run(frame[:], args)
	}
	frame, _ := m.frames.Get().(*[]float64)
	if frame == nil {
		registers := make([]float64, m.registers)
		frame = &registers
	}
	defer m.frames.Put(frame)
	return m.run(*frame, args)
}

// CheckArgs returns an error unless args has a value of p's format for each parameter.
func (p *Program) CheckArgs(args []float64) error {
	if len(args) != len(p.Params) {
		return fmt.Errorf("expr: %s takes %d arguments, got %d", p.Name, len(p.Params), len(args))
	}
	for i, x := range args {
		if x == x && p.Format.Round(x) != x {
			return fmt.Errorf("expr: %s: argument %s = %v is not a value of %v; round it with Format.Round",
				p.Name, p.Params[i], x, p.Format)
		}
	}
	return nil
}

func (m *Machine) run(r, args []float64) (float64, error) {
	copy(r, args)
	copy(r[len(args):], m.constants)
	code := m.code
	for pc := 0; ; {
		in := &code[pc]
		pc++
		x, y := r[in.a], r[in.b]
		switch in.op {
		case Add:
			r[in.to] = x + y
		case Sub:
			r[in.to] = x - y
		case Mul, And:
			r[in.to] = x * y
		case Div:
			r[in.to] = x / y
		case Neg:
			r[in.to] = -x
		case Abs:
			r[in.to] = math.Abs(x)
		case Sqrt:
			r[in.to] = math.Sqrt(x)
		case Min:
			r[in.to] = min(x, y)
		case Max, Or:
			r[in.to] = max(x, y)
		case apply:
			r[in.to] = m.program.Format.Apply(in.sub, x, y, r[in.c])
		case Lt:
			r[in.to] = truth(x < y)
		case Le:
			r[in.to] = truth(x <= y)
		case Eq:
			r[in.to] = truth(x == y)
		case Ne:
			r[in.to] = truth(x != y)
		case Not:
			r[in.to] = 1 - x
		case move:
			r[in.to] = x
		case jump:
			pc = int(in.to)
		case unless:
			if x == 0 {
				pc = int(in.to)
			}
		case unlessLess:
			if !(x < y) {
				pc = int(in.to)
			}
		case unlessAtMost:
			if !(x <= y) {
				pc = int(in.to)
			}
		case finish:
			if x != x {
				x = math.NaN()
			}
			return x, nil
		case failed:
			if x != 0 {
				return 0, Op(x).Failure()
			}
		case deflect:
			if x != 0 {
				r[in.b], pc = x, int(in.to)
			}
		}
	}
}

// truth goes through an integer so that the compiler needs no branch.
func truth(b bool) float64 {
	var bits uint64
	if b {
		bits = 0x3ff << 52
	}
	return math.Float64frombits(bits)
}
