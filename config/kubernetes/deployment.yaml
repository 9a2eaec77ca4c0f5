# The autoscaler sets the number of replicas.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: puzzlewave
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: puzzlewave
  strategy:
    rollingUpdate:
      maxUnavailable: 0
      maxSurge: 1
  template:
    metadata:
      labels:
        app.kubernetes.io/name: puzzlewave
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "8080"
    spec:
      # 5 s of drain delay and 61 s of drain, with some to spare.
      terminationGracePeriodSeconds: 70
      enableServiceLinks: false
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: puzzlewave
      containers:
        - name: puzzlewave
          # Build the Dockerfile, push the image, and name it here.
          image: puzzlewave:0.2.0
          ports:
            - name: http
              containerPort: 8080
          env:
            # SIGTERM comes before the Service stops routing here, so keep serving for a while.
            - name: PUZZLEWAVE_DRAIN_DELAY_MS
              value: "5000"
            # Longer than max_timeout_ms, so that the longest job can finish.
            - name: PUZZLEWAVE_DRAIN_TIMEOUT_MS
              value: "61000"
            # With a rate limit, name your ingress's addresses too, or all players count as one caller.
            # - name: PUZZLEWAVE_RATE_LIMIT
            #   value: "20"
            # - name: PUZZLEWAVE_TRUSTED_PROXIES
            #   value: 10.0.0.0/8
          envFrom:
            # Holds PUZZLEWAVE_DAILY_SECRET, and if wanted PUZZLEWAVE_API_KEYS, PUZZLEWAVE_PLAYER_KEYS
            # and PUZZLEWAVE_REDIS_URL.
            - secretRef:
                name: puzzlewave
          resources:
            # The number of workers follows the CPU limit.
            requests:
              cpu: "2"
              memory: 512Mi
            limits:
              cpu: "2"
              # Enough for a full queue of large maps: docs/operations.md.
              memory: 2560Mi
          readinessProbe:
            httpGet:
              path: /readyz
              port: http
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 2
          livenessProbe:
            httpGet:
              path: /healthz
              port: http
            periodSeconds: 10
            timeoutSeconds: 3
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities:
              drop: [ALL]
