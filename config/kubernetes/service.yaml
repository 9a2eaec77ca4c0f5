apiVersion: v1
kind: Service
metadata:
  name: puzzlewave
spec:
  selector:
    app.kubernetes.io/name: puzzlewave
  ports:
    - name: http
      port: 80
      targetPort: http
