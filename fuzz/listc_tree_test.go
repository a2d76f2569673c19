package fuzz

import (
	"fmt"
	"strings"
)

// This file has a syntax tree for List-C, prints it as source, and evaluates it. It
// shares nothing with the compiler, so it checks the parser as well as the generator.

// A cNode is an expression, a statement or a function.
type cNode struct {
	op   string // an operator or keyword, or one of the kinds below
	name string
	n    int64
	kids []*cNode
}

const (
	cNumber   = "number"
	cName     = "name"
	cCall     = "call"
	cDeref    = "deref"
	cIndex    = "index"
	cDeclare  = "declare" // name, with the type that cTypes gives it; a kid is its value
	cExprStmt = "statement"
	cBlock    = "block"
	cPostfix  = "postfix" // its name is "++" or "--"
	cCase     = "case"
	cFunction = "function" // its kids are the parameters, and then the body
)

const cArrayLength = 3

// cTypes gives the declaration of a name, by its first letter.
var cTypes = map[byte]string{
	'a': "int %s", 'b': "char %s", 'f': "int %s", 'i': "int %s",
	'p': "int *%s", 'v': fmt.Sprintf("int %%s[%d]", cArrayLength), 'x': "dynamic %s",
}

var cPrecedence = map[string]int{
	"||": 1, "&&": 2, "==": 3, "!=": 3, "<": 4, ">": 4, "<=": 4, ">=": 4,
	"+": 5, "-": 5, "*": 6, "/": 6, "%": 6,
}

const cTightest = 7

func (x *cNode) String() string { return x.source(0, true) }

// source prints x with the fewest parentheses. Least is the loosest binary operator
// that may stand bare, and isLast says that no operator follows x.
func (x *cNode) source(least int, isLast bool) string {
	k := x.kids
	if level, isBinary := cPrecedence[x.op]; isBinary {
		if level < least {
			return "(" + x.String() + ")"
		}
		return k[0].source(level, false) + " " + x.op + " " + k[1].source(level+1, isLast)
	}

	switch x.op {
	case cNumber:
		return fmt.Sprint(x.n)
	case cName:
		return x.name
	case "nil", "println":
		return x.op
	case cDeref:
		return "*" + k[0].source(cTightest, false)
	case "!", "&", "++", "--":
		return x.op + k[0].source(cTightest, isLast)
	case cPostfix:
		return enclose(k[0].op == cDeref, k[0].String()) + x.name
	case cIndex:
		return fmt.Sprintf("%v[%v]", k[0], k[1])
	case cCall:
		return x.name + "(" + joinNodes(k, ", ") + ")"
	case "car", "cdr", "cons", "setcar", "setcdr":
		return x.op + "(" + joinNodes(k, ", ") + ")"
	case "?":
		return enclose(least > 0, fmt.Sprintf("%s ? %v : %v", k[0].source(1, false), k[1], k[2]))
	case "print":
		return enclose(!isLast, "print "+k[0].String())
	case "=", "+=", "-=", "*=", "/=", "%=":
		return enclose(!isLast, fmt.Sprintf("%v %s %v", k[0], x.op, k[1]))
	}
	return x.statementSource()
}

func (x *cNode) statementSource() string {
	switch k := x.kids; x.op {
	case cDeclare:
		declaration := fmt.Sprintf(cTypes[x.name[0]], x.name)
		if len(k) > 0 {
			return fmt.Sprintf("%s = %v;", declaration, k[0])
		}
		return declaration + ";"
	case cExprStmt:
		return k[0].String() + ";"
	case cBlock:
		return "{\n" + joinNodes(k, "\n") + "\n}"
	case "if":
		return fmt.Sprintf("if (%v) %s", k[0], joinNodes(k[1:], " else "))
	case "while":
		return fmt.Sprintf("while (%v) %v", k[0], k[1])
	case "for":
		return fmt.Sprintf("for (%s) %v", joinNodes(k[:3], "; "), k[3])
	case "switch":
		return fmt.Sprintf("switch (%v) { %s }", k[0], joinNodes(k[1:], " "))
	case cCase:
		return fmt.Sprintf("case %d: %v", x.n, k[0])
	case "return":
		return fmt.Sprintf("return %v;", k[0])
	case cFunction:
		params := strings.ReplaceAll(joinNodes(k[:len(k)-1], ", "), ";", "")
		return fmt.Sprintf("int %s(%s) %v", x.name, params, k[len(k)-1])
	}
	panic("no such node: " + x.op)
}

func enclose(needed bool, s string) string {
	if needed {
		return "(" + s + ")"
	}
	return s
}

func joinNodes(nodes []*cNode, separator string) string {
	var texts []string
	for _, x := range nodes {
		texts = append(texts, x.String())
	}
	return strings.Join(texts, separator)
}
