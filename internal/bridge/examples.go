package bridge

import "io/fs"

// Examples has the folder examples. The root package sets it when it is initialised.
var Examples fs.FS
