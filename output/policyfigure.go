package output

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/greenlight/greenlight/mdp"
)

const (
	loneMapHeight  = 4 * vg.Inch
	halfRowHeight  = 2.2 * vg.Inch
	zoomMarkRadius = 2.3
)

// PolicyFigure draws a solution as in section 5.2 of Avrachenkov, Brown and
// Litvak, J. Sci. Comput. 93, 18 (2022). A pixel of a map shows the commonest
// action of its cells, and an action has the same colour in every figure.
func PolicyFigure(solution *mdp.Solution, settings PolicySettings) (*Figure, error) {
	s, err := newScene(solution, settings, "")
	if err != nil {
		return nil, err
	}
	f := newFigure(s.title())
	switch cmp.Or(settings.View, ViewOverview) {
	case ViewOverview:
		if s.Table == nil {
			s.addScheduleOverview(f)
		} else {
			s.addMapOverview(f)
		}
	case ViewMap:
		f.addRow(loneMapHeight, s.mapPanel(s.window))
		f.legend = append(s.actionEntries(), s.trackEntries(s.window)...)
	case ViewZoom:
		w, title := s.zoom()
		f.addRow(loneMapHeight, s.tablePanel(title, w, zoomMarkRadius, sampling.actionImage))
		f.legend = slices.Concat(s.actionEntries(), s.trackEntries(w), s.markEntries(w))
	case ViewValue:
		f.addRow(loneMapHeight, s.valuePanel(s.window))
		f.legend = s.trackEntries(s.window)
	case ViewActions:
		f.addRow(s.actionsHeight(), s.actionsPanel())
		f.legend = append(s.actionEntries(), s.turnpikeEntries()...)
	case ViewCost:
		s.addCosts(f)
	}
	return f, nil
}

func (s *scene) mapPanel(w window) *panel {
	return s.tablePanel("Action of the table in each state", w, 0, sampling.actionImage)
}

func (s *scene) addMapOverview(f *Figure) {
	whole := wholeWindow(s.Table.Grid())
	zoom, title := s.zoom()
	main := s.mapPanel(whole)
	main.Add(outlineOf(zoom))
	f.addRow(3*vg.Inch, main)
	f.addRow(halfRowHeight, s.tablePanel(title, zoom, zoomMarkRadius, sampling.actionImage), s.valuePanel(whole))
	f.addRow(0.9*halfRowHeight, s.actionsPanel(), s.costPanel(s.curves(), 2.1*vg.Inch))
	f.legend = slices.Concat(s.actionEntries(), s.turnpikeEntries(), s.trackEntries(whole), s.markEntries(zoom),
		[]legendEntry{lineEntry("window of the zoom", zoomOutline), s.powerEntry()})
	letterPanels(f)
}

func (s *scene) addScheduleOverview(f *Figure) {
	f.addRow(s.actionsHeight(), s.actionsPanel())
	f.legend = append(s.actionEntries(), s.turnpikeEntries()...)
	s.addCosts(f)
	letterPanels(f)
}

func (s *scene) addCosts(f *Figure) {
	curves := s.curves()
	f.addRow(1.2*halfRowHeight, s.costPanel(curves, 2.5*vg.Inch), s.cashPanel(curves))
	f.legend = append(f.legend, lineEntry(s.scheduleName(), scheduleLine), s.powerEntry())
}

func (s *scene) actionsHeight() vg.Length {
	const axes, perLane = 50, 16
	return axes + perLane*vg.Length(max(4, len(s.colouredActions()), s.Model.Blocks()))
}

// letterPanels lets a caption name the panels.
func letterPanels(f *Figure) {
	letter := 'a'
	for _, row := range f.rows {
		for _, p := range row.panels {
			p.title = fmt.Sprintf("(%c) %s", letter, p.title)
			letter++
		}
	}
}

func (s *scene) actionEntries() (entries []legendEntry) {
	for _, action := range s.colouredActions() {
		label := blockSet(action) + s.nameSuffix(action)
		if s.Model.Blocks() == 3 {
			label = fmt.Sprintf("a%c\u00a0= %s", '₀'+rune(actionNumber(action)), label)
		}
		entries = append(entries, swatchEntry(label, actionColour(action)))
	}
	if entries == nil {
		return []legendEntry{swatchEntry("moves alone", aloneColour), swatchEntry("moves with other blocks", togetherColour)}
	}
	return entries
}

func (s *scene) trackEntries(w window) []legendEntry {
	if len(s.track) == 0 {
		return nil
	}
	entries := []legendEntry{lineEntry(s.scheduleName(), trackLine)}
	if w.holds(s.track[0]) {
		entries = append(entries, legendEntry{"start", startMark})
	}
	return entries
}

func (s *scene) markEntries(w window) []legendEntry {
	if len(s.track.markedSteps(w)) == 0 {
		return nil
	}
	return []legendEntry{{"action taken", stateMark{turnpikeShade, zoomMarkRadius}}}
}

func (s *scene) turnpikeEntries() []legendEntry {
	if s.turnpike == nil {
		return nil
	}
	return []legendEntry{swatchEntry("steps on the turnpike", turnpikeShade)}
}
