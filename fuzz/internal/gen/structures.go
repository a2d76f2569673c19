package gen

import (
	"fmt"
	"strings"
)

var structures = []func(*heap) structure{
	(*heap).stack, (*heap).graph, (*heap).table, (*heap).queue,
	(*heap).ring, (*heap).tree, (*heap).buffer, (*heap).empties,
}

// readList folds the list at head@, whose nodes start with a value and a link.
const readList = `
	p@ = add head@ 0
	while p@
	 t = get p@ 0
	 fold t
	 p@ = get p@ 1`

// stack is a list that grows at its head and now and then loses two nodes.
func (h *heap) stack() structure {
	width := h.between(2, 6)
	return structure{
		build: "head@ = alloc 2 0",
		change: fmt.Sprintf(`
			head@ = alloc %d head@
			p@ = set head@ v
			t = mod sum %d
			t = eq t 1
			if t
			 head@ = get head@ 1
			 if head@
			  head@ = get head@ 1`, width, h.between(2, 9)),
		read:  readList,
		cells: width * h.rounds,
	}
}

// queue is a list in which old nodes point at new ones, and the oldest die first.
func (h *heap) queue() structure {
	width, length := h.between(2, 8), h.between(1, 12)
	return structure{
		build: "head@ = alloc 2 0\ntail@ = add head@ 1\nn@ = 0",
		change: fmt.Sprintf(`
			p@ = alloc %d 0
			tail@ = set tail@ p@
			tail@ = set p@ v
			n@ = add n@ 1
			t = gt n@ %d
			if t
			 t = get head@ 0
			 fold t
			 head@ = get head@ 1`, width, length),
		read:  readList,
		cells: width * (length + 2),
	}
}

// ring is a doubly linked cycle of nodes (value, next, previous).
func (h *heap) ring() structure {
	return structure{
		build: `
			ring@ = alloc 3 v
			p@ = add ring@ 1
			p@ = set p@ ring@
			p@ = set p@ ring@`,
		change: fmt.Sprintf(`
			next@ = get ring@ 1
			new@ = alloc 3 ring@
			p@ = set new@ v
			p@ = set p@ next@
			p@ = add ring@ 1
			p@ = set p@ new@
			p@ = add 2 next@
			p@ = set p@ new@
			ring@ = get ring@ %d`, h.between(1, 2)),
		read: fmt.Sprintf(`
			p@ = add ring@ 0
			more@ = 1
			while more@
			 t = get p@ 0
			 fold t
			 p@ = get p@ %d
			 more@ = sub p@ ring@`, h.between(1, 2)),
		cells: 3 * h.rounds,
	}
}

// tree is a search tree of nodes (key, left, right). Reading it takes a stack,
// and so allocates.
func (h *heap) tree() structure {
	return structure{
		build: "root@ = alloc 1 0",
		change: fmt.Sprintf(`
			key@ = mul i %d
			key@ = mod key@ 29
			link@ = add root@ 0
			p@ = get link@ 0
			while p@
			 t = get p@ 0
			 t = gt key@ t
			 t = add t 1
			 link@ = add p@ t
			 p@ = get link@ 0
			p@ = alloc 3 0
			link@ = set link@ p@
			p@ = set p@ key@`, pick(h.program, 11, 12, 18, 21)),
		read: `
			p@ = get root@ 0
			more@ = or p@ stack@
			while more@
			 while p@
			  stack@ = alloc 2 stack@
			  link@ = set stack@ p@
			  p@ = get p@ 1
			 p@ = get stack@ 0
			 stack@ = get stack@ 1
			 t = get p@ 0
			 fold t
			 p@ = get p@ 2
			 more@ = or p@ stack@`,
		cells: 3 * h.rounds,
	}
}

// table is a long-lived array whose slots are pointed at the insides of new
// objects, and copied so that they share them.
func (h *heap) table() structure {
	slots, width := h.between(1, 20), h.between(1, 12)
	inside := h.between(0, width-1)
	return structure{
		build: fmt.Sprintf(`
			p@ = alloc %d v
			p@ = add p@ %d
			table@ = alloc %d p@`, width, inside, slots),
		change: fmt.Sprintf(`
			p@ = alloc %[1]d i
			slot@ = set p@ v
			p@ = add p@ %[2]d
			t = mod i %[3]d
			slot@ = add table@ t
			slot@ = set slot@ p@
			t = mod sum %[3]d
			p@ = get table@ t
			slot@ = set table@ p@`, width, inside, slots),
		read: fmt.Sprintf(`
			n@ = %d
			while n@
			 n@ = sub n@ 1
			 p@ = get table@ n@
			 t = get p@ %d
			 fold t`, slots, -inside),
		cells: slots * (1 + width),
	}
}

// buffer is an array that is allocated anew into the one variable that holds
// it, and filled up to the number one past its end.
func (h *heap) buffer() structure {
	size := pick(h.program, 1, 3, 8, 40, 120, 250)
	return structure{
		build: fmt.Sprintf("buf@ = alloc %d 7\nend@ = add buf@ %[1]d", size),
		change: fmt.Sprintf(`
			t = get buf@ %[2]d
			buf@ = alloc %[1]d t
			end@ = add buf@ %[1]d
			p@ = add buf@ %[3]d
			more@ = 1
			while more@
			 t = add t v
			 p@ = set p@ t
			 more@ = lt p@ end@`, size, size-1, max(0, size-h.between(1, 4))),
		read: fmt.Sprintf(`
			t = sub end@ buf@
			fold t
			t = get buf@ %d
			fold t
			t = get buf@ 0
			fold t`, size-1),
		cells: size,
	}
}

// empties is an array of empty objects, which differ in identity alone.
func (h *heap) empties() structure {
	slots := h.between(1, 8)
	return structure{
		build: fmt.Sprintf("last@ = alloc 0 v\nbox@ = alloc %d last@", slots),
		change: fmt.Sprintf(`
			last@ = alloc 2 v
			last@ = alloc 0 last@
			t = mod sum %d
			p@ = add box@ t
			p@ = set p@ last@`, slots),
		read: fmt.Sprintf(`
			n@ = %d
			while n@
			 n@ = sub n@ 1
			 p@ = get box@ n@
			 t = eq p@ last@
			 fold t`, slots),
		cells: slots,
	}
}

// graph is rewired at random through three variables. The first cell of a node
// is a number and the others point at nodes.
func (h *heap) graph() structure {
	links := h.between(1, 4)
	node := func() string { return pick(h.program, "a@", "b@", "c@") }
	var change strings.Builder
	for range h.between(2, 7) {
		x, y, link := node(), node(), h.between(1, links)
		change.WriteString(pick(h.program,
			fmt.Sprintf("%[1]s = alloc %[2]d %[3]s\np@ = set %[1]s v\n", x, 1+links, y),
			fmt.Sprintf("p@ = add %s %d\np@ = set p@ %s\n", x, link, y),
			fmt.Sprintf("%s = get %s %d\n", x, y, link),
		))
	}
	return structure{
		build: fmt.Sprintf(`
			a@ = alloc %d 0
			p@ = add a@ 1
			n@ = %d
			while n@
			 p@ = set p@ a@
			 n@ = sub n@ 1
			b@ = add a@ 0
			c@ = add a@ 0`, 1+links, links),
		change: change.String(),
		read: fmt.Sprintf(`
			p@ = add %s 0
			n@ = 6
			while n@
			 t = mod sum %d
			 t = add t 1
			 p@ = get p@ t
			 t = get p@ 0
			 fold t
			 t = eq p@ b@
			 sum = add sum t
			 n@ = sub n@ 1`, node(), links),
		cells: (1 + links) * h.rounds / 2,
	}
}
