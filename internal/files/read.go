// Package files reads and writes the files that commands are given.
package files

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// Name returns what messages call a file.
func Name(path string) string {
	if path == "-" {
		return "<stdin>"
	}
	return path
}

// Open opens a file, or standard input for "-".
func Open(path string) (io.ReadCloser, error) {
	if path == "-" {
		return io.NopCloser(os.Stdin), nil
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, Error(path, err)
	}
	return f, nil
}

// Read returns the contents of a file, or of standard input for "-". It reads at most limit+1
// bytes, so that the caller can tell that the input is too long.
func Read(path string, limit int64) (string, error) {
	f, err := Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close() //nolint:errcheck // only read
	data, err := io.ReadAll(io.LimitReader(f, limit+1))
	if err != nil {
		return "", Error(Name(path), err)
	}
	return string(data), nil
}

// Error returns err with name in front. It drops the system call and path of an fs.PathError.
func Error(name string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("%s: %w", name, err)
}
