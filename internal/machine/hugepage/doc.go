// Package hugepage puts Go's heap on 2 MiB pages where Linux gives those only
// to memory that asks for them, as many distributions do. One such page
// replaces 512 faults, each of which can take over 10 µs in a virtual machine.
//
// Importing the package does so for the heap's first few megabytes. It imports
// little itself, so that it is initialised before other packages fill them.
//
// All of this is advice to the kernel, and never changes what memory holds. If
// the runtime or the kernel behaves otherwise, only the gain is lost.
package hugepage
