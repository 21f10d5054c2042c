// Package bench measures the library beside its peers. It is a module of its
// own, so that the peers stay out of an importer's build.
package bench
