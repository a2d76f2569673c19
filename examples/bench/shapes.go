package main

import (
	"fmt"
	"slices"
)

// compareShapes prints what a full heap costs each shape, in processor time: in exactly its
// peak over a run with room, and with a tenth to spare over the textbook's
// collector. Both sides of each ratio use the same engine.
func compareShapes(ptrlang string, runs int) error {
	withATenth := func(w workload) int { return w.Peak + w.Peak/10 }
	engines := []engine{
		subject("peak", ptrlang, shapeDir, atPeak),
		subject("roomy", ptrlang, shapeDir, roomy),
		subject("tenth", ptrlang, shapeDir, withATenth),
		subject("textbook", ptrlang, shapeDir, withATenth, "-generations=false"),
	}

	fmt.Println("| shape | with room | in its peak | textbook, a tenth spare | ours, a tenth spare |")
	fmt.Println("| --- | --: | --: | --: | --: |")
	for _, set := range []string{"known", "fresh"} {
		shapes, err := loadIndex(shapeDir, set)
		if err != nil {
			return err
		}
		var inPeak, withSpare []float64
		for _, shape := range shapes {
			costs, err := race(shape, engines, runs, false)
			if err != nil {
				return err
			}
			roomy, textbook := costs[1].processor, costs[3].processor
			peak := float64(costs[0].processor) / float64(roomy)
			tenth := float64(costs[2].processor) / float64(textbook)
			fmt.Printf("| %s | %d ms | %.2fx | %d ms | %.2fx |\n",
				shape.Name, roomy.Milliseconds(), peak, textbook.Milliseconds(), tenth)
			inPeak, withSpare = append(inPeak, peak), append(withSpare, tenth)
		}
		fmt.Printf("| **%s: mean, worst** | | **%.2fx, %.2fx** | | **%.2fx, %.2fx** |\n", set,
			geometricMean(inPeak), slices.Max(inPeak), geometricMean(withSpare), slices.Max(withSpare))
	}
	return nil
}
