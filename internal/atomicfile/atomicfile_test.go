package atomicfile

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func writeText(ctx context.Context, path, text string, after func() error) error {
	return Write(ctx, path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, after())
	})
}

func succeed() error { return nil }

func wantOnly(t *testing.T, path, text string) {
	t.Helper()
	got, _ := os.ReadFile(path)
	entries, _ := os.ReadDir(filepath.Dir(path))
	if string(got) != text || len(entries) != 1 {
		t.Errorf("the file holds %.20q, and its folder %v", got, entries)
	}
}

func TestFailureLeavesTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.txt")
	if err := errors.Join(Check(path), writeText(t.Context(), path, "old", succeed)); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	for _, after := range []func() error{func() error { return io.ErrShortWrite }, func() error { cancel(); return nil }} {
		if err := writeText(ctx, path, strings.Repeat("new", 1<<18), after); err == nil || !strings.Contains(err.Error(), path) {
			t.Errorf("got %v", err)
		}
		wantOnly(t, path, "old")
	}
}

func TestALinkIsFollowed(t *testing.T) {
	target, link := filepath.Join(t.TempDir(), "target"), filepath.Join(t.TempDir(), "link")
	if err := errors.Join(os.WriteFile(target, nil, 0o600), os.Symlink(target, link)); err != nil {
		t.Skip(err)
	}
	if err := writeText(t.Context(), link, "new", succeed); err != nil {
		t.Fatal(err)
	}
	wantOnly(t, target, "new")
}

func TestCheckRefusesWhatCannotBeWritten(t *testing.T) {
	for _, path := range []string{t.TempDir(), filepath.Join(t.TempDir(), "missing", "a.txt")} {
		if Check(path) == nil {
			t.Errorf("%s was accepted", path)
		}
	}
}
