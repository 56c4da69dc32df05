package param

// How an order without clocks is priced, and what it expects of jobs that are not yet known.
const (
	// SlackSetupShare is the share of its setup time that a station with time to spare still costs the line, since setups come in bunches.
	SlackSetupShare = 0.15
	// JobsDelayed is about how many jobs a delay reaches before a line that keeps up with its arrivals has made it good.
	JobsDelayed = 10
	// ForecastStretch is the mean length of the stretches of past jobs that make up a forecast: enough to hold a batch, and few enough for forecasts to differ.
	ForecastStretch = 20
	// ForecastTries draws find a past job like the last one known, unless its kind is rare.
	ForecastTries = 30
)
