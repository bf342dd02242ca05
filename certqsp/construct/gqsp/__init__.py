"""From a polynomial of the class circle to the angles of generalised QSP."""
