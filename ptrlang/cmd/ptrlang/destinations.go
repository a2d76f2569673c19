package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/ptrlang/ptrgc/internal/files"
)

// These checks catch a bad name for a file to write before a long run, and before it
// costs the source or another result.

// checkOutput checks the file that a flag names.
func checkOutput(flag, output string, src *source) error {
	if output == "-" || filepath.Ext(output) == ".ptr" {
		return fmt.Errorf("got %s %s, want the name of a file to write, and not of a .ptr file",
			flag, output)
	}
	if _, err := os.Stat(filepath.Dir(output)); err != nil {
		return files.Error(output, err)
	}

	info, err := os.Stat(output)
	switch {
	case err != nil:
		return nil // it is new
	case info.IsDir():
		return fmt.Errorf("%s: is a directory", output)
	case info.Mode().IsRegular() && src.isIn(output):
		return fmt.Errorf("%s: that would overwrite the program", output)
	}
	return nil
}

// checkSave checks -save, if it was given. A snapshot needs a file to itself.
func checkSave(save string, src *source) error {
	if save == "" {
		return nil
	}
	if files.IsShared(save) {
		return fmt.Errorf("got -save %s, which holds other output too; want a file of its own", save)
	}
	return checkOutput("-save", save, src)
}

// checkPage checks report's -o.
func checkPage(page, save string, src *source) error {
	if save != "" && files.Same(page, save) {
		return fmt.Errorf("-o %s and -save %s are the same file; want one for each", page, save)
	}
	return checkOutput("-o", page, src)
}

// isIn reports whether the program's text was read from the given file.
func (s *source) isIn(path string) bool {
	if s.text == "" {
		return false // it is a snapshot, which -save may replace, or there is nothing to lose
	}
	if s.name == files.Name("-") {
		return files.IsOpenAs(path, os.Stdin)
	}
	return files.Same(path, s.name)
}
