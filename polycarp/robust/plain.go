package robust

// The predicates as a textbook has them. Each is the sign of a determinant whose
// rows are the points less the last one.

type point struct{ x, y, z float64 }

func (p point) minus(q point) point { return point{p.x - q.x, p.y - q.y, p.z - q.z} }

// lifted returns the point of the paraboloid z = x² + y² that is above p.
func (p point) lifted() point { return point{p.x, p.y, p.x*p.x + p.y*p.y} }

func (p point) squaredLength() float64 { return p.x*p.x + p.y*p.y + p.z*p.z }

func det2(a, b point) float64 { return a.x*b.y - a.y*b.x }

func det3(a, b, c point) float64 { return a.z*det2(b, c) + b.z*det2(c, a) + c.z*det2(a, b) }

func sign(x float64) int {
	switch {
	case x > 0:
		return 1
	case x < 0:
		return -1
	}
	return 0
}

//stablefp:exact
func orient2D(ax, ay, bx, by, cx, cy float64) int {
	c := point{x: cx, y: cy}
	return sign(det2(point{x: ax, y: ay}.minus(c), point{x: bx, y: by}.minus(c)))
}

//stablefp:exact
func orient3D(ax, ay, az, bx, by, bz, cx, cy, cz, dx, dy, dz float64) int {
	d := point{dx, dy, dz}
	return sign(det3(point{ax, ay, az}.minus(d), point{bx, by, bz}.minus(d), point{cx, cy, cz}.minus(d)))
}

//stablefp:exact
func inCircle(ax, ay, bx, by, cx, cy, dx, dy float64) int {
	d := point{x: dx, y: dy}
	a, b, c := point{x: ax, y: ay}.minus(d), point{x: bx, y: by}.minus(d), point{x: cx, y: cy}.minus(d)
	return sign(det3(a.lifted(), b.lifted(), c.lifted()))
}

//stablefp:exact
func inSphere(ax, ay, az, bx, by, bz, cx, cy, cz, dx, dy, dz, ex, ey, ez float64) int {
	e := point{ex, ey, ez}
	a, b, c, d := point{ax, ay, az}.minus(e), point{bx, by, bz}.minus(e), point{cx, cy, cz}.minus(e), point{dx, dy, dz}.minus(e)
	// The four 3×3 minors share six 2×2 ones.
	ab, ac, ad, bc, bd, cd := det2(a, b), det2(a, c), det2(a, d), det2(b, c), det2(b, d), det2(c, d)
	abc := a.z*bc - b.z*ac + c.z*ab
	abd := a.z*bd - b.z*ad + d.z*ab
	acd := a.z*cd - c.z*ad + d.z*ac
	bcd := b.z*cd - c.z*bd + d.z*bc
	return sign((d.squaredLength()*abc - c.squaredLength()*abd) + (b.squaredLength()*acd - a.squaredLength()*bcd))
}

// segments needs no twin of its own: it compares only coordinates and exact signs.
//
//stablefp:check
func segments(ax, ay, bx, by, cx, cy, dx, dy float64) Meeting {
	// The box that the two segments' boxes share.
	left, right := max(min(ax, bx), min(cx, dx)), min(max(ax, bx), max(cx, dx))
	bottom, top := max(min(ay, by), min(cy, dy)), min(max(ay, by), max(cy, dy))
	if !(left <= right && bottom <= top) {
		return Apart
	}
	c, d := orient2DExact(ax, ay, bx, by, cx, cy), orient2DExact(ax, ay, bx, by, dx, dy)
	if c*d > 0 {
		return Apart
	}
	a, b := orient2DExact(cx, cy, dx, dy, ax, ay), orient2DExact(cx, cy, dx, dy, bx, by)
	switch {
	case a*b > 0:
		return Apart
	case a*b < 0 && c*d < 0:
		return Crossing
	case a == 0 && b == 0 && c == 0 && d == 0 && (left < right || bottom < top):
		return Overlapping // on one line, they share the diagonal of that box
	}
	return Touching
}
