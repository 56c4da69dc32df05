// Package safefile writes files whole or not at all, on every system that linesim is built for.
package safefile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// File collects output beside its destination, which it replaces on Commit.
type File struct {
	*bufio.Writer
	name string
	// target is the file to replace, behind any links. It is empty for a stream.
	target string
	file   *os.File
}

// Create begins a file. A stream cannot be replaced, and is written directly.
func Create(name string) (*File, error) {
	f := &File{name: name}
	var err error
	if f.file, err = openStream(name); f.file == nil && err == nil {
		err = f.beginDraft()
	}
	if err != nil {
		return nil, explain(name, err)
	}
	f.Writer = bufio.NewWriterSize(f.file, 1<<16)
	return f, nil
}

func (f *File) beginDraft() (err error) {
	if f.target, err = Target(f.name); err != nil {
		return err
	}
	older, err := replaceable(f.target)
	if err != nil {
		return err
	}
	mode := fs.FileMode(0o666)
	if older != nil {
		// Nobody else may open the draft before it has the owner and the mode of the older file.
		mode = 0o600
	}
	if f.file, err = drafts.create(filepath.Dir(f.target), mode); err == nil && older != nil {
		keepOwner(f.file, older)
		_ = f.file.Chmod(older.Mode().Perm()) // Some file systems have no modes.
	}
	return err
}

var errReadOnly = errors.New("the file is read-only")

// replaceable describes the file, if there is one. A rename asks only the folder for permission, so the file is asked here.
func replaceable(name string) (fs.FileInfo, error) {
	info, err := os.Stat(name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err != nil:
		return nil, err
	case info.Mode().Perm()&0o222 == 0:
		// The system would let an administrator write it all the same.
		return nil, errReadOnly
	case !info.Mode().IsRegular():
		return nil, errors.New("it is no longer a file")
	}
	// A file that another program holds open may be free by the end of the run.
	if probe, err := os.OpenFile(name, os.O_WRONLY, 0); err == nil {
		_ = probe.Close()
	} else if errors.Is(err, fs.ErrPermission) {
		return nil, errReadOnly
	}
	return info, nil
}

// Commit puts the file in place. After an error, any older file is as it was.
// A result that is whole but cannot take its place is kept, and the error says where.
func (f *File) Commit() error {
	defer f.Discard()
	err := f.Flush()
	if err == nil && f.target != "" {
		err = f.file.Sync()
	}
	if err == nil {
		err = f.file.Close()
	}
	if err != nil || f.target == "" {
		return explain(f.name, err)
	}
	return drafts.finish(f.file, func(draft string) (err error) {
		if _, err = replaceable(f.target); err == nil {
			err = rename(draft, f.target)
		}
		if err != nil {
			return fmt.Errorf("%s: cannot be replaced (%w), so the result is kept as %s; close any program that has the file open, and rename the result",
				f.name, cause(err), setAside(draft, f.target))
		}
		return nil
	})
}

// rename is a variable because tests cannot make the real one fail as it does on Windows.
var rename = os.Rename

// setAside gives a draft a free name that shows beside the target's, and returns the name that it has then.
func setAside(draft, target string) string {
	const mostTried = 100
	extension := filepath.Ext(target)
	for k := 1; k <= mostTried; k++ {
		name := fmt.Sprintf("%s.new-%d%s", strings.TrimSuffix(target, extension), k, extension)
		reserved, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
		if err != nil {
			continue
		}
		if _ = reserved.Close(); rename(draft, name) == nil {
			return name
		}
		_ = os.Remove(name)
		break
	}
	return draft
}

// Discard drops what was not committed. It does nothing after Commit, or on nil.
func (f *File) Discard() {
	if f == nil {
		return
	}
	_ = f.file.Close()
	_ = drafts.finish(f.file, os.Remove)
}

// cause leaves out the names in an error, since that of the draft would only confuse.
func cause(err error) error {
	var path *fs.PathError
	var link *os.LinkError
	switch {
	case errors.As(err, &path):
		return path.Err
	case errors.As(err, &link):
		return link.Err
	}
	return err
}

func explain(name string, err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, errReadOnly):
		return fmt.Errorf("%s: %w; choose another name, or allow writing to it", name, err)
	}
	return fmt.Errorf("%s: cannot be written (%w); check the folder, its permissions and its free space", name, cause(err))
}

// Write makes a file from what fill writes.
func Write(name string, fill func(io.Writer) error) error {
	f, err := Create(name)
	if err != nil {
		return err
	}
	defer f.Discard()
	if err := fill(f); err != nil {
		return explain(name, err)
	}
	return f.Commit()
}

// WriteBytes makes a file from data.
func WriteBytes(name string, data []byte) error {
	return Write(name, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}
