module github.com/linesim/linesim

go 1.26.0
