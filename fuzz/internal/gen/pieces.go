package gen

// piece emits a statement, or a short sequence that an interpreter may fuse.
func (l *loops) piece() {
	pick(l.program,
		l.compareBranch, l.single, l.computeBranch, l.addCompareBranch, l.getBranch,
		l.addSet, l.multiply, l.shifty, l.allocSet, l.single, l.shifty, l.constant, l.checksum,
	)()
}

// compute emits a numeric operation with the given first or second operand,
// and returns its target, which is often one of the operands.
func (l *loops) compute(op, x string) string {
	r, y := l.target(), l.number()
	if l.oneIn(4) {
		y = pick(l.program, r, x)
	}
	if l.oneIn(3) {
		x, y = y, x
	}
	if (op == "div" || op == "mod") && !l.oneIn(20) {
		if l.oneIn(2) {
			l.emitf("t = eq %[1]s 0\nt = add t %[1]s", y)
			y = "t"
		} else {
			y = pick(l.program, "2", "3", "-1", "8", "-7", "round", "4294967296")
		}
	}
	l.emitf("%s = %s %s %s", r, op, x, y)
	if op == "mul" && !l.oneIn(10) {
		// Products that feed themselves would soon pass any limit.
		l.emitf("%[1]s = mod %[1]s %[2]s", r, pick(l.program, "1009", "4294967296", "-97", "18446744073709551629"))
	}
	return r
}

// compareThenBranch compares x and branches, nearly always on the result.
func (l *loops) compareThenBranch(x string) {
	r := l.compute(pick(l.program, comparisons...), x)
	if l.oneIn(10) {
		r = l.target()
	}
	l.branch(r)
}

func (l *loops) single()        { l.compute(pick(l.program, numeric...), l.number()) }
func (l *loops) constant()      { l.emitf("%s = %s", l.target(), l.literal()) }
func (l *loops) checksum()      { l.emit("fold " + l.target()) }
func (l *loops) compareBranch() { l.compareThenBranch(l.number()) }

func (l *loops) computeBranch() {
	l.branch(l.compute(pick(l.program, "sub", "mod", "add", "and", "or", "nand"), l.number()))
}

func (l *loops) addCompareBranch() { l.compareThenBranch(l.compute("add", l.number())) }

func (l *loops) multiply() {
	l.emitf("t = mul %s %s", l.number(), pick(l.program, "round", l.literal()))
	l.compute(pick(l.program, "add", "mod"), "t")
}

// index returns an operand that is an offset within p and q.
func (l *loops) index() string {
	if l.oneIn(2) {
		return pick(l.program, "0", "1", "2", "3")
	}
	r := l.target()
	l.emitf("%s = mod %s 4", r, l.number())
	return r
}

func (l *loops) getBranch() {
	r := l.target()
	l.emitf("%s = get %s %s", r, l.address(), l.index())
	if l.oneIn(2) {
		l.branch(r)
	} else {
		l.compareThenBranch(r)
	}
}

func (l *loops) addSet() {
	x, y := l.address(), l.index()
	if l.oneIn(3) {
		x, y = y, x
	}
	l.emitf("w = add %s %s\n%s = set w %s", x, y, pick(l.program, "w", "rest"), l.number())
}

func (l *loops) allocSet() {
	if l.oneIn(3) {
		l.emitf("w = alloc %s %s\n%s = set w %s", pick(l.program, "2", "1", "round"), pick(l.program, "w", "p", "shifty"),
			pick(l.program, "w", "rest"), pick(l.program, "w", "q", "a"))
		return
	}
	l.emitf("%[1]s = alloc %[2]d %[3]s\nw = set %[1]s %[4]s", l.address(), l.between(4, 7), l.number(), l.number())
}

// shifty operates on the variable that changes kind. It branches on results
// that the language determines whatever that kind is.
func (l *loops) shifty() {
	op, x, y := pick(l.program, numeric...), "shifty", pick(l.program, "1", "2", "-1", "4", "round")
	if l.oneIn(3) {
		op = "add"
	}
	divides := op == "div" || op == "mod"
	if !divides && l.oneIn(3) {
		x, y = y, x
	}
	if l.oneIn(4) {
		l.emit("w = add shifty 0")
		x, y = "w", "3"
	}
	l.emitf("w = %s %s %s", op, x, y)
	if !divides {
		l.branch(pick(l.program, "w", "w", "shifty"))
	}
}
