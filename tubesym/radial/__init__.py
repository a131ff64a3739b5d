"""The solution across the tube: profiles of velocity and temperature, Nu itself, and a solid's temperature."""
