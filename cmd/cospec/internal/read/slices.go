package read

import "slices"

// all reports whether every item passes the test.
func all[T any](items []T, test func(T) bool) bool {
	return !slices.ContainsFunc(items, func(it T) bool { return !test(it) })
}

// mapped returns the image of each item.
func mapped[T, U any](items []T, image func(T) U) []U {
	images := make([]U, len(items))
	for i, it := range items {
		images[i] = image(it)
	}
	return images
}
