package ir

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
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
	small     [16]float64 // a frame with the constants in place, if the registers fit
	arity     int         // or -1 if the arguments need a closer look
	frames    sync.Pool   // of *[]float64, for programs too large for the stack
}

// A frame holds the registers. Its length is a power of two, so that a mask can
// stand in for the bounds checks.
type frame interface {
	*[16]float64 | *[64]float64 | *[512]float64 | []float64
}

// Run returns the program's result. Every NaN is math.NaN(), since the sign
// and payload of a computed one depend on the architecture.
func (m *Machine) Run(args []float64) (float64, error) {
	if len(args) != m.arity {
		if err := m.program.CheckArgs(args); err != nil {
			return 0, err
		}
	}
	if m.registers > len(m.small) {
		return m.runMedium(args)
	}
	r := m.small
	for i, x := range args {
		r[i&15] = x
	}
	return run(m, &r)
}

func (m *Machine) runMedium(args []float64) (float64, error) {
	if m.registers > 64 {
		return m.runLarge(args)
	}
	var r [64]float64
	m.fill(r[:], args)
	return run(m, &r)
}

func (m *Machine) runLarge(args []float64) (float64, error) {
	if m.registers <= 512 {
		var r [512]float64
		m.fill(r[:], args)
		return run(m, &r)
	}
	r, _ := m.frames.Get().(*[]float64)
	if r == nil {
		registers := make([]float64, 1<<bits.Len(uint(m.registers-1)))
		r = &registers
	}
	defer m.frames.Put(r)
	m.fill(*r, args)
	return run(m, *r)
}

func (m *Machine) fill(r, args []float64) { copy(r[copy(r, args):], m.constants) }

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

func run[F frame](m *Machine, r F) (float64, error) {
	code, mask := m.code, int32(len(r)-1)
	for pc := 0; ; {
		in := &code[pc]
		pc++
		x, y := r[in.a&mask], r[in.b&mask]
		switch in.op {
		case Add:
			r[in.to&mask] = x + y
		case Sub:
			r[in.to&mask] = x - y
		case Mul, And:
			r[in.to&mask] = x * y
		case Div:
			r[in.to&mask] = x / y
		case Neg:
			r[in.to&mask] = -x
		case Abs:
			r[in.to&mask] = math.Abs(x)
		case Sqrt:
			r[in.to&mask] = math.Sqrt(x)
		case Min:
			r[in.to&mask] = min(x, y)
		case Max, Or:
			r[in.to&mask] = max(x, y)
		case apply:
			r[in.to&mask] = m.program.Format.Apply(in.sub, x, y, r[in.c&mask])
		case Lt:
			r[in.to&mask] = Indicator(x < y)
		case Le:
			r[in.to&mask] = Indicator(x <= y)
		case Eq:
			r[in.to&mask] = Indicator(x == y)
		case Ne:
			r[in.to&mask] = Indicator(x != y)
		case Not:
			r[in.to&mask] = 1 - x
		case move:
			r[in.to&mask] = x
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
				r[in.b&mask], pc = x, int(in.to)
			}
		}
	}
}
