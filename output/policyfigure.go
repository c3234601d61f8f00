package output

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/greenlight/greenlight/mdp"
	"github.com/greenlight/greenlight/output/internal/drawing"
)

const (
	loneMapHeight  = 4 * vg.Inch
	halfRowHeight  = 2.2 * vg.Inch
	zoomMarkRadius = 2.3
	// More steps than this across a page would be under a point wide each.
	mostBarsInRow = 420
)

// PolicyFigure draws a solution as in section 5.2 of Avrachenkov, Brown and
// Litvak, J. Sci. Comput. 93, 18 (2022). A pixel of a map shows the commonest
// action of its cells, and an action has the same colour in every figure.
func PolicyFigure(solution *mdp.Solution, settings PolicySettings) (*Figure, error) {
	s, err := newScene(solution, settings, "")
	if err != nil {
		return nil, err
	}
	f := drawing.NewFigure(s.title())
	view := cmp.Or(settings.View, ViewOverview)
	f.Notes = s.notes(view)
	switch {
	case view == ViewOverview && s.sliced():
		s.addScheduleOverview(f)
	case view == ViewOverview:
		s.addMapOverview(f)
	case view == ViewMap && s.sliced():
		f.AddRow(loneMapHeight, s.sliceActionPanel())
		f.Legend = append(s.sliceActionEntries(), s.sliceEntries()...)
	case view == ViewValue && s.sliced():
		f.AddRow(loneMapHeight, s.sliceValuePanel())
		f.Legend = s.sliceEntries()
	case view == ViewPositions:
		s.addPositions(f)
		letterPanels(f)
	case view == ViewMap:
		f.AddRow(loneMapHeight, s.mapPanel(s.window))
		f.Legend = append(s.actionEntries(), s.trackEntries(s.window)...)
	case view == ViewZoom:
		w, title := s.zoom()
		f.AddRow(loneMapHeight, s.tablePanel(title, w, zoomMarkRadius, sampling.actionImage))
		f.Legend = slices.Concat(s.actionEntries(), s.trackEntries(w), s.markEntries(w))
	case view == ViewValue:
		f.AddRow(loneMapHeight, s.valuePanel(s.window))
		f.Legend = s.trackEntries(s.window)
	case view == ViewActions:
		f.AddRow(s.actionsHeight(), s.actionsPanel(mostBarsInRow))
		f.Legend = append(s.actionEntries(), s.stretchEntries()...)
	case view == ViewCost:
		s.addCosts(f)
	}
	return &Figure{*f}, nil
}

// notes speak only of what the view shows; a cost above the table's values would be taken for one of them.
func (s *scene) notes(view View) []string {
	switch {
	case view == ViewOverview && s.hasSlice():
		return append(s.summary(), s.sliceNote())
	case view == ViewOverview || view == ViewCost:
		return s.summary()
	case (view == ViewMap || view == ViewValue) && s.sliced():
		return []string{s.sliceNote()}
	case view == ViewPositions:
		return []string{positionsNote}
	case (view == ViewZoom || view == ViewActions) && s.stretch != nil:
		return []string{s.stretch.String()}
	}
	return nil
}

func (s *scene) mapPanel(w window) *drawing.Panel {
	var markRadius vg.Length
	if s.jumps {
		markRadius = zoomMarkRadius
	}
	return s.tablePanel("Action of the table in each state", w, markRadius, sampling.actionImage)
}

func (s *scene) addMapOverview(f *drawing.Figure) {
	whole := wholeWindow(s.Table.Grid())
	zoom, title := s.zoom()
	main := s.mapPanel(whole)
	main.Add(outlineOf(zoom))
	f.AddRow(3*vg.Inch, main)
	f.AddRow(halfRowHeight, s.tablePanel(title, zoom, zoomMarkRadius, sampling.actionImage), s.valuePanel(whole))
	f.AddRow(0.9*halfRowHeight, s.actionsPanel(mostBarsInRow/3), s.costPanel(s.curves(), 2.1*vg.Inch))
	f.Legend = slices.Concat(s.actionEntries(), s.stretchEntries(), s.trackEntries(whole), s.markEntries(zoom),
		[]drawing.LegendEntry{drawing.LineEntry("window of the zoom", zoomOutline)}, s.costEntries())
	letterPanels(f)
}

func (s *scene) addScheduleOverview(f *drawing.Figure) {
	if s.hasSlice() {
		s.addPositions(f, s.sliceActionPanel())
		f.Legend = append(f.Legend, s.sliceEntries()...)
	} else if s.frame != nil && len(s.Best.Schedule) > 0 {
		s.addPositions(f)
	}
	f.AddRow(s.actionsHeight(), s.actionsPanel(mostBarsInRow))
	f.Legend = slices.Concat(f.Legend, s.actionEntries(), s.stretchEntries())
	s.addCosts(f)
	letterPanels(f)
}

func (s *scene) addCosts(f *drawing.Figure) {
	curves := s.curves()
	f.AddRow(1.2*halfRowHeight, s.costPanel(curves, 2.3*vg.Inch), s.cashPanel(curves))
	f.Legend = slices.Concat(f.Legend, []drawing.LegendEntry{drawing.LineEntry(s.scheduleName(), scheduleLine)}, s.costEntries())
}

func (s *scene) actionsHeight() vg.Length {
	// Past a dozen lanes they narrow to the height of their labels.
	const axes, perLane, roomyLanes, perFurtherLane = 50, 16, 12, 8
	lanes := max(4, len(s.colouredActions()), s.Model.Blocks())
	return axes + vg.Length(perLane*min(lanes, roomyLanes)+perFurtherLane*max(0, lanes-roomyLanes))
}

// letterPanels lets a caption name the panels.
func letterPanels(f *drawing.Figure) {
	letter := 'a'
	for _, row := range f.Rows {
		for _, p := range row.Panels {
			p.Caption = fmt.Sprintf("(%c) %s", letter, p.Caption)
			letter++
		}
	}
}

func (s *scene) actionEntries() (entries []drawing.LegendEntry) {
	for _, action := range s.colouredActions() {
		label := blockSet(action) + s.nameSuffix(action)
		if s.Model.Blocks() == 3 {
			label = fmt.Sprintf("a%c\u00a0= %s", '₀'+rune(actionNumber(action)), label)
		}
		entries = append(entries, drawing.SwatchEntry(label, actionColour(action)))
	}
	if entries == nil {
		return []drawing.LegendEntry{drawing.SwatchEntry("moves alone", aloneColour), drawing.SwatchEntry("moves with other blocks", togetherColour)}
	}
	return entries
}

func (s *scene) trackEntries(w window) []drawing.LegendEntry {
	if len(s.track) == 0 {
		return nil
	}
	entries := []drawing.LegendEntry{drawing.LineEntry(s.scheduleName(), trackLine)}
	if w.holds(s.track[0]) {
		entries = append(entries, drawing.MarkEntry("start", startMark))
	}
	return entries
}

func (s *scene) markEntries(w window) []drawing.LegendEntry {
	if len(s.track.markedSteps(w)) == 0 {
		return nil
	}
	return []drawing.LegendEntry{drawing.MarkEntry("action taken", stateMark{stretchShade, zoomMarkRadius})}
}

func (s *scene) stretchEntries() []drawing.LegendEntry {
	if s.stretch == nil {
		return nil
	}
	return []drawing.LegendEntry{drawing.SwatchEntry("steps on the "+s.stretch.name, stretchShade)}
}
