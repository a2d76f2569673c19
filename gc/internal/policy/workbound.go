package policy

// A WorkBound refuses a heap that does too much work for what it allocates.
//
// A refused program may let go of its data and ask again, and only a collection can see that.
// So a refusal is followed by a retry, one full collection, once the program has changed
// something. Each retry doubles the number of refusals that the next must wait for, so a
// program that only keeps asking gets few.
type WorkBound struct {
	perCell     int // 0 for no bound
	largestFull int64
	excused     int64 // work that does not count

	// The remaining fields cover the refusals since the work was last within the bound.
	refusals, nextRetry int64
	roots               RootDigest // the roots at the first refusal, or at the latest retry
	fewestHandles       int
	hasStored           bool // the program has stored since roots was set
}

// A RootDigest is the number of handles in the roots, and a hash of them.
type RootDigest struct {
	Handles int
	Hash    uint64
}

// NewWorkBound returns a bound of so much work for each cell allocated. Zero is no bound.
func NewWorkBound(perCell int) WorkBound { return WorkBound{perCell: perCell} }

// freeCollections is how many full collections are allowed beyond the bound. They cover the first
// changes of regime, which come before the program has allocated much.
const freeCollections = 8

// Allows reports whether so much work is within the bound, after that weight of allocation.
func (b *WorkBound) Allows(work, allocated int64, s *State) bool {
	b.largestFull = max(b.largestFull, s.FullWork())
	if b.excess(work, allocated) > 0 {
		return false
	}
	b.refusals, b.nextRetry = 0, 0
	return true
}

// excess returns by how much the work is over the bound, or 0.
func (b *WorkBound) excess(work, allocated int64) int64 {
	work -= b.excused + freeCollections*b.largestFull
	if b.perCell == 0 || work <= 0 || (work-1)/int64(b.perCell) < allocated {
		return 0
	}
	return work - int64(b.perCell)*allocated
}

// Excuse leaves some work out of the count.
func (b *WorkBound) Excuse(work int64) { b.excused += work }

// ExcuseExcess brings the count back within the bound.
func (b *WorkBound) ExcuseExcess(work, allocated int64) { b.Excuse(b.excess(work, allocated)) }

// Retries is asked about each request that the bound does not allow. It reports whether the request
// gets a full collection all the same. A request that finds fewer handles in the roots than any
// refusal before it does not have to wait.
func (b *WorkBound) Retries(roots RootDigest) bool {
	b.refusals++
	if b.refusals == 1 {
		b.roots = roots
		b.fewestHandles = roots.Handles
		b.hasStored = false
		return false
	}
	hasChanged := b.hasStored || roots != b.roots
	isDue := hasChanged && b.refusals >= b.nextRetry || roots.Handles < b.fewestHandles
	if isDue {
		b.nextRetry = 2 * b.refusals
		b.roots = roots
		b.fewestHandles = min(b.fewestHandles, roots.Handles)
		b.hasStored = false
	}
	return isDue
}

// AwaitsStore reports whether the bound wants [WorkBound.Stored] called at the next store.
func (b *WorkBound) AwaitsStore() bool { return b.refusals > 0 && !b.hasStored }

// Stored says that the program has stored in a cell.
func (b *WorkBound) Stored() { b.hasStored = true }
