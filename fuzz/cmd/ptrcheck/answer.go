package main

import (
	"encoding/json"
	"math/big"
	"strings"
)

// parseAnswer returns the variables in a line of JSON, with integers in decimal. As in
// Python, true is 1, false is 0, and 2.0 is 2. Any other value keeps its text.
func parseAnswer(line string) (map[string]string, error) {
	var object map[string]json.RawMessage
	err := json.Unmarshal([]byte(strings.TrimPrefix(line, "\ufeff")), &object)
	if err != nil || object == nil {
		return nil, errRubbish
	}
	vars := make(map[string]string)
	for name, raw := range object {
		text := string(raw)
		switch n, isNumber := new(big.Rat).SetString(text); {
		case text == "true":
			text = "1"
		case text == "false":
			text = "0"
		case isNumber && n.IsInt():
			text = n.Num().String()
		}
		vars[name] = text
	}
	return vars, nil
}
