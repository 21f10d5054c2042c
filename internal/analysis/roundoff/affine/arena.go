package affine

// An arena hands out memory that is used again after a reset, which spares the
// garbage collector most forms. It stops growing at maxChunks, so that what a
// very large job no longer needs can be collected.
type arena[T Form | term] struct {
	chunks      [][]T
	chunk, used int
}

const (
	chunkSize = 1024
	maxChunks = 512
)

func (a *arena[T]) reset() { a.chunk, a.used = 0, 0 }

func (a *arena[T]) isFull() bool { return a.chunk == maxChunks }

// take returns n elements, which may hold old values.
func (a *arena[T]) take(n int) []T {
	if a.used+n > chunkSize && !a.isFull() {
		a.chunk, a.used = a.chunk+1, 0
	}
	if a.isFull() || n > chunkSize {
		return make([]T, n)
	}
	for a.chunk >= len(a.chunks) {
		a.chunks = append(a.chunks, make([]T, chunkSize))
	}
	a.used += n
	return a.chunks[a.chunk][a.used-n : a.used : a.used]
}

// newForm returns the form of zero.
func (s *Space) newForm() *Form {
	if s.terms.isFull() { // a form in the arena would keep its terms alive
		return &Form{closings: s.closings}
	}
	f := &s.forms.take(1)[0]
	*f = Form{closings: s.closings}
	return f
}
