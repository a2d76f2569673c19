package ledger

// This file searches for dead cycles a little at a time, for short pauses.

// SearchAhead follows [Ledger.Settle], and looks for dead cycles before their room is needed. It
// runs searches for a quota of work, and none that could read more cells than that. What its last
// search takes beyond the quota comes off the next.
//
// Half the work goes to the shortest and oldest searches. The other half goes to the newest
// suspects, so that many old ones that are alive cannot keep fresh garbage waiting.
//
// It reports whether it is behind, with such searches left. If so, it also reports whether they
// are promising: of a reach that has found something dead before.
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

// searchNewest searches from the latest suspect, again and again up to a level while it is cut.
func (l *Ledger[V]) searchNewest(mostLevel int) {
	for level := 1; level <= mostLevel && l.suspects[level].len() > 0; level++ {
		cutBefore := l.cutSearches
		l.searchQueued(l.suspects[level].popNewest(), level)
		if l.cutSearches == cutBefore {
			return
		}
	}
}
