"""The result as it is released: values, steps, inputs, tables and figures."""
