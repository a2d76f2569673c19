package ledger

// This file searches for dead cycles a little at a time, for short pauses.

// SearchAhead looks for dead cycles before their room is needed. It must follow [Ledger.Settle]. It
// runs searches for a quota of work, and skips any that could read more cells than the quota. Work
// beyond the quota is subtracted from the next call's.
//
// Half the work goes to the shortest and oldest searches. The other half goes to the newest
// suspects, so that many old ones that are alive cannot keep fresh garbage waiting.
//
// isBehind reports whether searches that fit the quota are still waiting. If so, isPromising
// reports whether a search at least as long as the shortest of them has found something dead
// before. Both are true while Cascade has work left.
func (l *Ledger[V]) SearchAhead(quota int64) (isBehind, isPromising bool) {
	level := 1
	for int64(l.reach(level+1)) <= quota && level+1 < levels {
		level++
	}
	stopAt := l.meter.Work() + quota - l.overspent
	for next := l.nextLevel(stopAt); next <= level; next = l.nextLevel(stopAt) {
		before := l.meter.Work()
		if l.newestLead == 0 && next == 1 {
			l.searchNewest(level)
			l.newestLead = l.meter.Work() - before
		} else {
			l.searchQueued(l.suspects[next].pop(), next)
			l.newestLead = max(l.newestLead-(l.meter.Work()-before), 0)
		}
	}
	l.overspent = max(l.meter.Work()-stopAt, 0)
	if len(l.unsupported) > 0 {
		return true, true
	}
	shortest := l.shortestLevel()
	return shortest <= level, shortest <= l.deadFoundLevel
}

// searchNewest searches from the latest suspect. Each time the search is cut short, it tries again
// at the next level, up to mostLevel.
func (l *Ledger[V]) searchNewest(mostLevel int) {
	for level := 1; level <= mostLevel && l.suspects[level].len() > 0; level++ {
		cutBefore := l.cutSearches
		l.searchQueued(l.suspects[level].popNewest(), level)
		if l.cutSearches == cutBefore {
			return
		}
	}
}
