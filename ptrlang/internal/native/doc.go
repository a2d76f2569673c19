// Package native compiles a hot loop to x86-64 machine code.
//
// The code does what the VM's step does, but only in the common cases: integers that
// fit in a word, cells that exist, allocations that need no collection. For anything
// else it returns to Go with the instruction undone, and step does it. So the code
// never has an error to report, and need never call Go.
//
// # An example
//
// Once this loop is hot,
//
//	while n
//	 sum = add sum n
//	 n = sub n one
//
// it becomes the code below. A word holds the integer k as 2k, which leaves the low bit
// to tag addresses and big numbers. The loop keeps n in RBX, and sum in R11.
//
//	head:
//		SUB R10, 0x3     ; charge this round's three steps to the budget
//		JS outOfSteps
//		ADD R11, RBX     ; sum = add sum n
//		JO undoAdd
//		SUB RBX, 0x2     ; n = sub n one
//		JO undoSub
//		JNE head         ; while n, by the flags that SUB has left
//
// Nothing here tests a tag. Both variables were integers when the loop was compiled,
// and the loop can only keep them so, which leaves Go to check that once, on the way in.
// The loop does not assign one, so its value is built in. The three labels that are not
// shown are side exits, which come after the loop. For example, undoAdd subtracts n
// again, refunds three steps, stores both registers and returns. Then step does the
// addition, and makes a big number.
//
// # How a loop becomes code
//
//  1. The loop, with any inside it, is cut into basic blocks. Each is charged its steps
//     in advance, against the step budget (blocks.go).
//
//  2. Each innermost loop gets a plan: which variables live in registers, and which
//     stay within one object, so that looking it up can be hoisted (plan.go).
//
//  3. A pass goes through the instructions in order (compiler.go). For each assignment
//     it emits a template, a fixed piece of code that is chosen by the kinds of operand
//     that step has seen there (template.go, arithmetic.go, address.go, heap.go). A
//     template starts with guards, which test what it relies on and take a side exit if
//     that is not so. An instruction that has never run is just a side exit.
//
//  4. As it goes, the pass keeps beliefs about the variables, such as "n is an integer"
//     or "R12 has a copy of x" (package belief). A template leaves out the guards and
//     loads that they make needless. Where paths meet, only what holds on all survives.
//
//  5. The first pass is optimistic: it believes that the variables will stay as they
//     are now. If the jump back to the head of a loop disproves a belief, that code is
//     thrown away, and another pass runs without the belief.
//
//  6. The side exits follow the last pass, with a prologue and an epilogue for each
//     plan. The whole is copied to executable memory (memory_linux_amd64.go).
//
// Go may enter the code at any block, once [Code.Suits] has checked what is believed
// there. They pass values in an array of words, the frame (frame.go).
//
// # Rules
//
// A crash in the code cannot be recovered from. So the code never faults, never calls
// Go, leaves the stack alone, and runs no longer than its budget lasts. A wrong belief
// could break the first of these, which is why beliefs have one owner, and why tests
// verify each of them before each instruction (checker.go).
package native
