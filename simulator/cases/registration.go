package cases

// initialRegistration is 8.1.
func initialRegistration(r *run) {
	r.register()
}
