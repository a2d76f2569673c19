package main

// inPlainGo has the main workloads in plain Go, as a floor.
var inPlainGo = map[string]func() int64{
	"collatz": collatz, "queens": queens, "sieve": sieve, "sort": insertionSort, "lists": lists,
	"trees": trees, "tight": tight, "queue": queue, "cache": cache, "rings": rings,
}

func collatz() (result int64) {
	for i := int64(300000); i > 0; i-- {
		for x := i; x > 1; x /= 2 {
			if x%2 == 1 {
				x = 3*x + 1
				result++
			}
			result++
		}
	}
	return result
}

func sieve() (result int64) {
	const size = 1_000_000
	for range 20 {
		marks := make([]int64, size)
		for i := int64(2); i < size; i++ {
			if marks[i] == 0 {
				result++
				for j := i * i; j < size; j += i {
					marks[j] = 1
				}
			}
		}
	}
	return result
}

func insertionSort() (result int64) {
	const a, m = 16807, 2147483647
	data, seed := make([]int64, 10000), int64(42)
	for i := range data {
		seed = seed * a % m
		data[i] = seed
	}
	for i, key := range data {
		for ; i > 0 && data[i-1] > key; i-- {
			data[i] = data[i-1]
		}
		data[i] = key
	}
	for _, v := range data {
		result = (result*a + v) % m
	}
	return result
}

type link struct {
	value int64
	next  *link
}

func countUp(n int64) (list *link) {
	for ; n > 0; n-- {
		list = &link{n, list}
	}
	return list
}

func (l *link) sum() (total int64) {
	for ; l != nil; l = l.next {
		total += l.value
	}
	return total
}

func lists() (result int64) {
	for range 10000 {
		result += countUp(1000).sum()
	}
	return result
}

type node struct{ left, right *node }

func trees() (result int64) {
	work := make([]*node, 65536)
	for range 100 {
		for i := range work {
			work[i] = new(node)
		}
		for width := len(work) / 2; width > 0; width /= 2 {
			for i := range width {
				work[i] = &node{work[2*i], work[2*i+1]}
			}
		}
		for stack := work[:1]; len(stack) > 0; result++ {
			n := stack[len(stack)-1]
			if stack = stack[:len(stack)-1]; n.left != nil {
				stack = append(stack, n.left, n.right)
			}
		}
	}
	return result
}

// held makes tight's pairs escape, so that Go allocates them as the others do.
var held *[2]*[2]int64

func tight() (result int64) {
	list := countUp(500_000)
	for i := int64(5_000_000); i > 0; i-- {
		a := &[2]int64{i, i}
		held = &[2]*[2]int64{a, a}
		result += held[1][0]
	}
	return result + list.sum()
}

func queens() (result int64) {
	const n = 11
	var cols [n]int
	for row := 0; row >= 0; {
		if cols[row]++; cols[row] > n {
			cols[row] = 0
			row--
			continue
		}
		ok := true
		for i := row - 1; i >= 0 && ok; i-- {
			d, e := cols[i]-cols[row], row-i
			ok = d != 0 && d*d != e*e
		}
		if ok && row == n-1 {
			result++
		} else if ok {
			row++
		}
	}
	return result
}

func queue() (result int64) {
	const rounds, size = 2_000_000, 100_000
	head := new(link)
	for tail, n := head, int64(rounds); n > 0; tail, n = tail.next, n-1 {
		if tail.next = (&link{value: n}); n <= rounds-size {
			head = head.next
			result += head.value
		}
	}
	return result
}

func cache() (result int64) {
	table, seed := make([]*[3]int64, 50_000), int64(1)
	for i := range table {
		v := int64(len(table) - i)
		table[i] = &[3]int64{v, v, v}
	}
	for n := int64(2_000_000); n > 0; n-- {
		seed = seed * 48271 % 2147483647
		record := &table[seed%int64(len(table))]
		result += (*record)[1]
		*record = &[3]int64{n, n, n}
	}
	return result
}

// An owner and its record point to each other.
type owner struct {
	record *record
	next   *owner
}

type record struct {
	value int64
	owner *owner
}

func rings() (result int64) {
	const rounds, size = 1_000_000, 50_000
	head := new(owner)
	for tail, n := head, int64(rounds); n > 0; tail, n = tail.next, n-1 {
		tail.next = new(owner)
		if tail.next.record = (&record{n, tail.next}); n <= rounds-size {
			head = head.next
			result += head.record.value
		}
	}
	return result
}
