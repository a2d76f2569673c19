package belief

// A Join is a place in the code where paths of control meet. It holds the traits that are true on
// every path added so far, so after the first path it can only lose traits.
type Join struct {
	tracking *tracking
	plan     Plan
	reached  bool // a path has been added; until then traits means nothing
	traits   traitTable
}

// NewJoin returns a join in a loop with the given plan. No path leads there yet.
func (s *State) NewJoin(plan Plan) *Join {
	return &Join{tracking: s.tracking, plan: plan}
}

// Add records a path that comes to j in the state s. It reports whether j has lost a trait, in
// which case any code that has been emitted from j on is wrong.
func (j *Join) Add(s *State) (lost bool) {
	if !j.reached {
		j.reached = true
		j.traits = s.traits
		return false
	}

	before := j.traits
	for i := range j.tracking.variables {
		j.traits[i] &= s.traits[i]
	}
	return j.traits != before
}

// Widen gives up all of j's traits, so that no path can make it lose one.
func (j *Join) Widen() {
	j.reached = true
	j.traits = traitTable{}
}

// Expected returns the traits that were assumed of v, less those that some path to j
// has been found to lack.
func (j *Join) Expected(v Variable) Traits {
	expected := j.tracking.lookUp(&j.tracking.assumed, v)
	if j.reached {
		expected &= j.tracking.lookUp(&j.traits, v)
	}
	return expected
}

// Facts returns what the code at j takes for granted. There must have been a
// [State.Merge] at j.
func (j *Join) Facts() []Fact {
	facts := make([]Fact, 0, len(j.tracking.variables))
	for i, v := range j.tracking.variables {
		if j.traits[i] != Unknown {
			facts = append(facts, Fact{v, j.traits[i]})
		}
	}
	return facts
}
