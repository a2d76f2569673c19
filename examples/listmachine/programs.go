package listmachine

import "embed"

// Programs holds the example programs, under names such as "programs/queens.lm".
//
//go:embed programs
var Programs embed.FS
