// Package atomicfile writes a file so that it is either whole or unchanged.
package atomicfile

import (
	"bufio"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write replaces the file at path with what fill writes. If fill fails, the disk
// is full or ctx ends, an existing file stays as it was. A symbolic link is
// followed, and a device or pipe is written in place.
func Write(ctx context.Context, path string, fill func(io.Writer) error) error {
	return describe(path, replace(ctx, resolve(path), fill))
}

// Check reports the error that Write would meet in creating path, so that long
// work need not be done first.
func Check(path string) error {
	target := resolve(path)
	if isStream(target) {
		return nil
	}
	draft, err := createDraft(target)
	if err == nil {
		err = errors.Join(draft.Close(), os.Remove(draft.Name()))
	}
	return describe(path, err)
}

func replace(ctx context.Context, target string, fill func(io.Writer) error) error {
	if isStream(target) {
		stream, err := os.OpenFile(target, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		defer stream.Close()
		return fillBuffered(ctx, stream, fill)
	}
	draft, err := createDraft(target)
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name())
	defer draft.Close()
	if err := fillBuffered(ctx, draft, fill); err != nil {
		return err
	}
	if old, err := os.Stat(target); err == nil {
		_ = draft.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	if err := errors.Join(draft.Sync(), draft.Close(), ctx.Err()); err != nil {
		return err
	}
	return os.Rename(draft.Name(), target)
}

// The draft is hidden and has its own extension, so that no *.parquet pattern matches it.
func createDraft(target string) (*os.File, error) {
	if info, err := os.Stat(target); err == nil && info.IsDir() {
		return nil, errors.New("it is a folder")
	}
	name := filepath.Join(filepath.Dir(target), ".greenlight-"+rand.Text()[:12]+".tmp")
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func fillBuffered(ctx context.Context, file *os.File, fill func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(writerFunc(func(data []byte) (int, error) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		return file.Write(data)
	}), 1<<18)
	if err := fill(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(data []byte) (int, error) { return f(data) }

func resolve(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

func isStream(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

// describe names the user's path in place of the draft's.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
