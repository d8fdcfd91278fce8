package sample

// stressTables gives the sample's tables for stress tests and transfer pricing.
func (p *profile) stressTables(string) []Table { return nil }
