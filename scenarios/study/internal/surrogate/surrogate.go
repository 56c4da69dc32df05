// Package surrogate guesses a function from some of its values, by Gaussian process regression.
package surrogate

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Model takes the function for a sum of its inputs' effects, plus something smooth, plus noise.
type Model struct {
	points  [][]float64
	scale   float64
	factor  mat.TriDense
	weights mat.VecDense
}

// Fit learns from at least one point. Inputs should be of the order of 1.
func Fit(points [][]float64, values []float64) *Model {
	const noise = 0.002
	n := len(points)
	m := &Model{points: points, scale: math.Max(1e-12, floats.Norm(values, 2)/math.Sqrt(float64(n)))}
	covariance := mat.NewSymDense(n, nil)
	for a := range n {
		for b := range a {
			covariance.SetSym(a, b, kernel(points[a], points[b]))
		}
		covariance.SetSym(a, a, kernel(points[a], points[a])+noise)
	}
	// The noise keeps the matrix positive definite, so neither step can fail.
	var cholesky mat.Cholesky
	cholesky.Factorize(covariance)
	_ = cholesky.SolveVecTo(&m.weights, mat.NewVecDense(n, values))
	cholesky.LTo(&m.factor)
	return m
}

func kernel(a, b []float64) float64 {
	distance := floats.Distance(a, b, 2)
	return 0.2*floats.Dot(a, b) + 0.1*math.Exp(-distance*distance/3)
}

// Predict returns the guess at a point, and how far off it may be.
func (m *Model) Predict(point []float64) (mean, sd float64) {
	near := make([]float64, len(m.points))
	for k, known := range m.points {
		near[k] = kernel(point, known)
	}
	mean = floats.Dot(near, m.weights.RawVector().Data)
	factor := m.factor.RawTriangular()
	for k := range near {
		row := factor.Data[k*factor.Stride:]
		near[k] = (near[k] - floats.Dot(row[:k], near[:k])) / row[k]
	}
	return mean, m.scale * math.Sqrt(math.Max(0, kernel(point, point)-floats.Dot(near, near)))
}
