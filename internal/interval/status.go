package interval

// A Status says how an operation fares on the numbers in its operands.
type Status uint8

const (
	Defined   Status = iota // it has a value throughout
	Doubtful                // it may lack one somewhere; narrower operands may tell
	Undefined               // it has a value nowhere
	TooLarge                // its value is beyond what the ends can hold
)

func (s Status) String() string {
	return [...]string{"defined", "possibly undefined", "undefined", "too large"}[s]
}
