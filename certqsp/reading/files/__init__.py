"""The formats of files: delimited text, JSON, NumPy, MATLAB and HDF5."""
