package generate

import "strconv"

// counter gives "1", "2" and so on, many from one allocation. The zero value is ready for use.
type counter struct {
	tens  int    // of the next number to be written
	text  string // numbers of one width
	width int
	given int // bytes of the text
}

func (c *counter) next() string {
	if c.given == len(c.text) {
		c.write()
		c.given = 0
	}
	c.given += c.width
	return c.text[c.given-c.width : c.given]
}

// write formats one number in ten, since the others differ from it in the last digit only.
func (c *counter) write() {
	if c.tens == 0 {
		c.tens, c.text, c.width = 1, "123456789", 1
		return
	}
	const longest = 20
	var digits [longest]byte
	text := make([]byte, 0, batchSize*longest)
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
