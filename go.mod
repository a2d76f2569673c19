module github.com/ptrlang/ptrgc

go 1.26.0

require (
	github.com/rogpeppe/go-internal v1.16.0 // indirect
	golang.org/x/exp v0.0.0-20261121134650-e1094eeca1b5 // indirect
	pgregory.net/rapid v1.3.0 // indirect
)
