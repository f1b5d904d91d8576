"""Fits only the nominal model of a LASA shape with scikit-learn: the peer of a whole `stablegp fit`."""

import sys
import warnings

import numpy as np
from scipy.io import loadmat
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import RBF, ConstantKernel

warnings.simplefilter("ignore")
paths = [np.vstack([demo.T[:-1:10], demo.T[-1]]) for demo in loadmat(sys.argv[1])["demos"].ravel()]
inputs = np.vstack([path[:-1] for path in paths] + [[0, 0]])
outputs = np.vstack([path[1:] for path in paths] + [[0, 0]])
for targets in outputs.T:
    kernel = ConstantKernel(targets.var()) * RBF([20.0, 20.0])
    print(GaussianProcessRegressor(kernel, alpha=1e-8).fit(inputs, targets).kernel_)
