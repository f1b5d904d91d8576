/* MuJoCo's forward kinematics, for the tests to compare with. Each line of the input has the path of a URDF whose last
 * link is called tip, and a value for each joint. The answer is that link's x, y, z, qw, qx, qy and qz. */
#include <mujoco/mujoco.h>
#include <stdio.h>

int main(void)
{
    char path[1000], error[1000];
    while (scanf("%999s", path) == 1) {
        mjModel *model = mj_loadXML(path, NULL, error, sizeof error);
        if (!model) {
            fprintf(stderr, "%s: %s\n", path, error);
            return 1;
        }

        mjData *data = mj_makeData(model);
        for (int i = 0; i < model->nq; i++)
            if (scanf("%lf", data->qpos + i) != 1)
                return 1;
        mj_kinematics(model, data);
        int tip = mj_name2id(model, mjOBJ_BODY, "tip");
        const double *p = data->xpos + 3 * tip, *q = data->xquat + 4 * tip;
        printf("%.17g %.17g %.17g %.17g %.17g %.17g %.17g\n", p[0], p[1], p[2], q[0], q[1], q[2], q[3]);
        mj_deleteData(data);
        mj_deleteModel(model);
    }
    return 0;
}
