package model

import "headstart/model/internal/metrics"

// Kappa is Cohen's kappa of the answers: 0 is chance and 1 is perfect.
func (q Quality) Kappa() float64 { return metrics.Confusion(q.Confusion).Kappa() }
