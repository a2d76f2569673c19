package main

func Example() {
	main()
	// Output:
	// limit exceeded: 100
	// out of memory: 100
	// right answer: 700
	// step limit reached: 100
}
