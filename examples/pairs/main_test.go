package main

func Example() {
	main()
	// Output:
	// [1] <nil>
	// [&2+0 3] pair: out of memory: 2 cells wanted, 4 reachable, 4 allowed
}
