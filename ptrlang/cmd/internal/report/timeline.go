package report

// A timeline is the cells in use over a run, in at most maxBuckets equal spans
// of steps. It halves its resolution whenever the run outgrows that.
type timeline struct {
	Width   int64    `json:"width"` // in steps
	Buckets []bucket `json:"buckets"`
	used    int
}

const maxBuckets = 1024

type bucket struct {
	Low         int   `json:"low"`
	High        int   `json:"high"`
	Last        int   `json:"last"`
	Collections int64 `json:"collections"`
	Settlings   int64 `json:"settlings"`
}

func (b bucket) then(next bucket) bucket {
	return bucket{
		Low:         min(b.Low, next.Low),
		High:        max(b.High, next.High),
		Last:        next.Last,
		Collections: b.Collections + next.Collections,
		Settlings:   b.Settlings + next.Settlings,
	}
}

// add notes the cells in use at a step, and any collections that led to that.
func (t *timeline) add(step int64, used int, collections int64) {
	for step >= maxBuckets*t.Width {
		t.coarsen()
	}
	for int64(len(t.Buckets))*t.Width <= step {
		t.Buckets = append(t.Buckets, bucket{t.used, t.used, t.used, 0, 0})
	}
	last := &t.Buckets[len(t.Buckets)-1]
	*last = last.then(bucket{used, used, used, collections, 0})
	t.used = used
}

// addSettling notes that the ledger has settled at a step.
func (t *timeline) addSettling(step int64) {
	t.add(step, t.used, 0)
	t.Buckets[len(t.Buckets)-1].Settlings++
}

func (t *timeline) coarsen() {
	for i, b := range t.Buckets {
		if i%2 == 1 {
			b = t.Buckets[i/2].then(b)
		}
		t.Buckets[i/2] = b
	}
	t.Buckets = t.Buckets[:(len(t.Buckets)+1)/2]
	t.Width *= 2
}
