"""The science. Each package here is one subject, and declares it in its `__init__`; `registry` lists them."""
