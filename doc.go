// Package stablefp keeps rounding from choosing a program's branches. It
// implements "Eliminating Unstable Tests in Floating-Point Programs", by Titolo,
// Muñoz, Feliú and Moscato, and goes on where that paper stops.
//
// A transformed program returns either a warning, or the original program's
// float result, bit for bit, reached along the path that real arithmetic takes.
//
// This package is empty. Start with the first package under your task below, or with a
// guide in docs/guide.
//
// To keep a vehicle in, or out of, a geofence:
//
//   - [github.com/stablefp/stablefp/polycarp] has fences, zones, routes and verdicts.
//   - [github.com/stablefp/stablefp/polycarp/geofile] reads zone files.
//   - [github.com/stablefp/stablefp/polycarp/robust] has exact geometric predicates.
//
// To check or mend a Go function of your own:
//
//   - [github.com/stablefp/stablefp/transform/cmd/stablefp] finds its unstable
//     comparisons, and writes a twin: a copy in which they go the real way.
//   - [github.com/stablefp/stablefp/semantics/unstable] is that check as an Analyzer.
//   - [github.com/stablefp/stablefp/expr/gosrc] lifts it into a program.
//
// To build a program from constructors, and make it safe:
//
//   - [github.com/stablefp/stablefp/expr] builds and runs it.
//   - [github.com/stablefp/stablefp/beta] says when its guards can be trusted.
//   - [github.com/stablefp/stablefp/transform] makes it warn, or answer exactly.
//   - [github.com/stablefp/stablefp/transform/gogen] writes it as Go.
//   - [github.com/stablefp/stablefp/transform/certify] has Coq and Gappa check the result.
//
// To analyze a program:
//
//   - [github.com/stablefp/stablefp/semantics] runs it in real arithmetic, lists
//     its paths, and finds inputs on which a test is unstable.
//   - [github.com/stablefp/stablefp/errbound] bounds its round-off error.
//   - [github.com/stablefp/stablefp/expr/fpcore] trades it with other tools.
//
// To property-test your own code:
//
//   - [github.com/stablefp/stablefp/transform/cmd/stablefp] writes a function's real
//     twin: a copy that computes on real numbers, and so gives the right answers.
//   - [github.com/stablefp/stablefp/expr/exprtest] generates programs and hard inputs.
//   - [github.com/stablefp/stablefp/beta/betatest] checks an abstraction.
//   - [github.com/stablefp/stablefp/polycarp/polytest] generates polygons and hard points.
package stablefp
