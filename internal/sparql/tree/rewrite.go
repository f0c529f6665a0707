// Package tree makes changed copies of syntax trees.
package tree

import (
	"reflect"

	"github.com/sparql2dl/sparql2dl/parser/ast"
)

// Rewritten returns a deep copy of a parsed tree. Each term and each node is passed
// to replace once its own parts are done, and gives way to the result if that can
// stand in its place. Going by reflection, it reaches every kind of node.
func Rewritten[T any](root T, replace func(node any) any) T {
	c := copier{replace, map[any]reflect.Value{}}
	return c.copy(reflect.ValueOf(&root).Elem()).Interface().(T)
}

var treePackage = reflect.TypeFor[ast.Query]().PkgPath()

type copier struct {
	replace func(any) any
	// done keeps a node that has several parents one node, such as a call that is
	// the subject of several template triples.
	done map[any]reflect.Value
}

// copy returns a value for the slot that holds v.
func (c copier) copy(v reflect.Value) reflect.Value {
	slot := v.Type()
	if v.Kind() == reflect.Interface && !v.IsNil() {
		v = v.Elem()
	}
	switch {
	case v.Kind() == reflect.Slice && !v.IsNil():
		items := reflect.MakeSlice(slot, v.Len(), v.Len())
		for i := range v.Len() {
			items.Index(i).Set(c.copy(v.Index(i)))
		}
		return items
	case v.Kind() == reflect.Struct && v.Type().PkgPath() == treePackage:
		fields := reflect.New(v.Type()).Elem()
		for i := range v.NumField() {
			fields.Field(i).Set(c.copy(v.Field(i)))
		}
		return c.replaced(fields, slot)
	case v.Kind() == reflect.Pointer && !v.IsNil() && v.Type().Elem().PkgPath() == treePackage:
		if _, ok := c.done[v.Interface()]; !ok {
			node := reflect.New(v.Type().Elem())
			node.Elem().Set(c.copy(v.Elem()))
			c.done[v.Interface()] = c.replaced(node, slot)
		}
		return c.done[v.Interface()]
	}
	return v
}

func (c copier) replaced(v reflect.Value, slot reflect.Type) reflect.Value {
	if replacement := reflect.ValueOf(c.replace(v.Interface())); replacement.Type().AssignableTo(slot) {
		return replacement
	}
	return v
}
