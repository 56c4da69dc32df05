package safefile

import (
	"io"
	"os"
	"strconv"
)

// IsStream reports whether the name stands for a device, a pipe, or a file that was opened for this process,
// as all.log is in "linesim … >> all.log". Output is added to these, and never replaces them.
func IsStream(name string) bool {
	info, err := os.Stat(name)
	target, _ := Target(name)
	return descriptorName.MatchString(target) || err == nil && (!info.Mode().IsRegular() || standard(info) != nil)
}

// standard returns standard output or standard error, if it is that file.
func standard(info os.FileInfo) *os.File {
	for _, file := range []*os.File{os.Stdout, os.Stderr} {
		if own, err := file.Stat(); err == nil && info != nil && own.Mode().IsRegular() && os.SameFile(info, own) {
			return file
		}
	}
	return nil
}

// openStream returns nil for a name that is no stream. Where it can, it shares the descriptor that the process was given.
// A new one would have a position of its own, from which it would write over what goes through the other.
func openStream(name string) (*os.File, error) {
	if !IsStream(name) {
		return nil, nil
	}
	target, _ := Target(name)
	if parts := descriptorName.FindStringSubmatch(target); parts != nil && (parts[1] == "" || parts[1] == strconv.Itoa(os.Getpid())) {
		if number, err := strconv.Atoi(parts[2]); err == nil {
			return duplicate(uintptr(number), name)
		}
	}
	info, _ := os.Stat(name)
	if file := standard(info); file != nil {
		return duplicate(file.Fd(), name)
	}
	flags := os.O_WRONLY
	if info != nil && info.Mode().IsRegular() {
		flags |= os.O_APPEND
	}
	return os.OpenFile(name, flags, 0)
}

// CreateInPlace begins a file that others can read as it grows. An older file keeps its content until the first write.
func CreateInPlace(name string) (io.WriteCloser, error) {
	file, err := openStream(name)
	if err != nil {
		return nil, explain(name, err)
	}
	if file != nil {
		return file, nil
	}
	if _, err = replaceable(name); err == nil {
		file, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE, 0o666)
	}
	if err != nil {
		return nil, explain(name, err)
	}
	return &inPlace{file: file}, nil
}

type inPlace struct {
	file  *os.File
	begun bool
}

func (p *inPlace) Write(data []byte) (int, error) {
	if !p.begun {
		if err := p.file.Truncate(0); err != nil {
			return 0, err
		}
		p.begun = true
	}
	return p.file.Write(data)
}

func (p *inPlace) Close() error { return p.file.Close() }
