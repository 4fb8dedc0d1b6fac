package assets

// The program's identity; a test keeps FyneApp.toml the same.
const (
	AppID   = "org.headstart.booth"
	Version = "0.2.0"
)
