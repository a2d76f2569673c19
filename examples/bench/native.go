package main

// The workloads in plain Go, as a floor.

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
