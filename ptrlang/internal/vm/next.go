package vm

import "unsafe"

// next returns the node after n. Every loop's nodes end with one that leaves
// the fast loop, so any node that is executed has a successor.
func (n *node) next() *node { return (*node)(unsafe.Add(unsafe.Pointer(n), unsafe.Sizeof(*n))) }
