package generate

import "strconv"

// counter gives "1", "2" and so on, many from one allocation. The zero value is ready for use.
type counter struct {
	tens  int    // of the next number to be written
	text  string // the numbers that are written and not given, all of one width
	width int
}

func (c *counter) next() string {
	if c.text == "" {
		c.write()
	}
	id := c.text[:c.width]
	c.text = c.text[c.width:]
	return id
}

// write formats one number in ten, since the others differ from it in the last digit only.
func (c *counter) write() {
	if c.tens == 0 {
		c.tens, c.text, c.width = 1, "123456789", 1
		return
	}
	const longest = 20
	var room [batchSize * longest]byte
	var digits [longest]byte
	text := room[:0]
	for range batchSize / 10 {
		number := append(strconv.AppendInt(digits[:0], int64(c.tens), 10), '0')
		if len(text) > 0 && len(number) != c.width {
			break
		}
		for last := range byte(10) {
			text = append(text, number...)
			text[len(text)-1] += last
		}
		c.tens, c.width = c.tens+1, len(number)
	}
	c.text = string(text)
}
