// Gen defines three geometric predicates, and writes package robust from them.
package main

import (
	"log"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/transform"
	"github.com/stablefp/stablefp/transform/gogen"
)

func main() {
	if err := gogen.WriteFile("robust_gen.go", "robust", predicates()...); err != nil {
		log.Fatal(err)
	}
}

func predicates() []gogen.Program {
	return []gogen.Program{
		signOf("Orient2D", "abc", "xy", func(m [][]expr.Num) expr.Num { return minor(m[0], m[1]) }),
		signOf("Orient3D", "abcd", "xyz", det3),
		signOf("InCircle", "abcd", "xy", func(m [][]expr.Num) expr.Num {
			for i, row := range m {
				m[i] = append(row, expr.Add(expr.Mul(row[0], row[0]), expr.Mul(row[1], row[1])))
			}
			return det3(m)
		}),
	}
}

// minor is the determinant of the first two columns of two rows.
func minor(p, q []expr.Num) expr.Num { return expr.Sub(expr.Mul(p[0], q[1]), expr.Mul(p[1], q[0])) }

func det3(m [][]expr.Num) expr.Num {
	term := func(i int) expr.Num { return expr.Mul(m[i][2], minor(m[(i+1)%3], m[(i+2)%3])) }
	return expr.Add(expr.Add(term(0), term(1)), term(2))
}

// signOf returns the exact sign of det, whose rows are the points less the last one.
func signOf(name, points, axes string, det func(rows [][]expr.Num) expr.Num) gogen.Program {
	var params []expr.Variable
	rows, last := make([][]expr.Num, len(points)), points[len(points)-1:]
	for i, point := range points {
		for _, axis := range axes {
			v := expr.Var(string(point) + string(axis))
			params, rows[i] = append(params, v), append(rows[i], expr.Sub(v, expr.Var(last+string(axis))))
		}
	}
	d, zero := det(rows[:len(rows)-1]), expr.Const(0)
	f := expr.Must(expr.NewFunc(name, params,
		expr.If(expr.Gt(d, zero), expr.Const(1)).ElseIf(expr.Lt(d, zero), expr.Const(-1)).Else(zero)))
	corrected, err := transform.Correct(f)
	if err != nil {
		log.Fatal(err)
	}
	return corrected
}
