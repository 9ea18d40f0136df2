// Package compatibility is only a test: that the public packages still offer
// everything in testdata/api.json, the export data of the last release.
package compatibility
