"""Single sign-on for a utility's staff, by OpenID Connect."""
