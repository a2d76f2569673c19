//go:build race

package gc_test

func init() { detectsRaces = true }
