package engine

// stressAnalyses lists the stress tests and transfer pricing, in the order of their sheets.
var stressAnalyses []opener
