package syntax

import "strings"

// Format returns the file with one space a level and between words, and LF line
// ends. Every statement and comment keeps its line number.
func (f *File) Format() (string, *Error) {
	var b strings.Builder
	stmts := f.Stmts
	written := 0 // the lines written; blank ones are put off until something follows
	for l := range lines(f.Text) {
		if l.code == "" && l.comment == "" {
			continue
		}
		b.WriteString(strings.Repeat("\n", l.number-1-written))
		written = l.number
		if len(stmts) > 0 { // a comment lines up with the statement after it
			b.WriteString(strings.Repeat(" ", int(stmts[0].Depth)))
		}
		var words []string
		if l.code != "" {
			stmts = stmts[1:]
			for _, t := range tokenize(l.code) {
				if t.kind != end {
					words = append(words, t.text)
				}
			}
		}
		if l.comment != "" {
			words = append(words, l.comment)
		}
		b.WriteString(strings.Join(words, " "))
		b.WriteByte('\n')
		if b.Len() > MaxSourceBytes {
			return "", tooLong("the formatted source")
		}
	}
	return b.String(), nil
}
