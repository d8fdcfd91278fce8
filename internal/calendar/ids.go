package calendar

import "strings"

// IDs lists the buckets' ids for a message: "28d, 3m, over".
func (l Ladder) IDs() string {
	ids := make([]string, len(l))
	for i, bucket := range l {
		ids[i] = bucket.ID
	}
	return strings.Join(ids, ", ")
}
