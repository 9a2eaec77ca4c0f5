apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: puzzlewave
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: puzzlewave
