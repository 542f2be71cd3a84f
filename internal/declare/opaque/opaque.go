// Package opaque lets a public type carry values that only this module can set
// and read, where the packages that know their types would be an import cycle.
package opaque

// A Cargo is embedded, under an unexported name, in an errors.Named.
type Cargo struct{ contents *Contents }

// Contents is what a named error carries besides its code, status and detail.
type Contents struct {
	Declaration any // the *decl.Error that declares its fields, or nil
	Fields      any // the user's value for those fields, or nil
}

func (c *Cargo) cargo() *Cargo { return c }

// A Carrier is a pointer to any type that embeds a Cargo.
type Carrier interface{ cargo() *Cargo }

// Load puts contents into a carrier.
func Load(c Carrier, contents Contents) { c.cargo().contents = &contents }

// Of returns the contents of a carrier, which are zero if it has none.
func Of(c Carrier) Contents {
	if contents := c.cargo().contents; contents != nil {
		return *contents
	}
	return Contents{}
}
