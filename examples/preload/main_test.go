package main

func Example() {
	main()
	// Output:
	// 1 apple: 999 left
	// 100 apple: 900 left
	// 101 pear: out of memory: 101 cells wanted, 8 reachable, 108 allowed
	// 1 plum: there is no plum
}
