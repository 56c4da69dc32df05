// Package input holds what all readers of users' files share: their errors and their encodings.
package input

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"
)

// Error is bad input or bad usage, as opposed to a failure of the program or the machine.
type Error struct {
	messages []string
	more     int
}

// Errorf returns an Error with one message.
func Errorf(format string, args ...any) error {
	var e Error
	e.Add(format, args...)
	return &e
}

// Add appends a message. Beyond a few screenfuls, messages are only counted.
func (e *Error) Add(format string, args ...any) {
	const most, longest = 50, 1200
	if len(e.messages) == most {
		e.more++
		return
	}
	message := fmt.Sprintf(format, args...)
	if len(message) > longest {
		// The mend stands at the end.
		message = strings.ToValidUTF8(message[:longest/2]+" … "+message[len(message)-longest/2:], "")
	}
	e.messages = append(e.messages, message)
}

// Take appends the messages of another error.
func (e *Error) Take(err error) {
	var other *Error
	if !errors.As(err, &other) {
		other = &Error{messages: []string{err.Error()}}
	}
	for _, message := range other.messages {
		e.Add("%s", message)
	}
	e.more += other.more
}

// OrNil returns nil if there are no messages.
func (e *Error) OrNil() error {
	if len(e.messages) == 0 {
		return nil
	}
	return e
}

func (e *Error) Error() string {
	text := strings.Join(e.messages, "\n")
	if e.more > 0 {
		text += fmt.Sprintf("\nand %d more", e.more)
	}
	return text
}

// Unreadable explains why a file could not be opened or read.
func Unreadable(name string, err error) error {
	var bad *Error
	var path *fs.PathError
	switch {
	case errors.As(err, &bad):
		return err
	case errors.Is(err, fs.ErrNotExist):
		return Errorf("%s: there is no such file; check the name and the folder", name)
	case errors.As(err, &path):
		err = path.Err
	}
	return Errorf("%s: cannot be read (%v); name a file that you may read", name, err)
}
